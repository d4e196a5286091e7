// Narrows the routes' bounds at a node, which steepens their envelopes.
import { Lanes } from "../../numeric/lanes";
import { Network } from "./network";
import { Route } from "./route";

/** A real bound is moved only by more than this share of its range, or it would creep for ever. */
const LEAST_MOVE = 0.02;

/** Returns false if nothing is left between the bounds. */
export function narrow(network: Network, route: Route, lower: f64, upper: f64, open: bool): bool {
  const dust = network.dust;
  if (network.whole) {
    lower = max(ceil(lower), f64(open && !route.open));
    upper = floor(upper);
  }
  if (upper < route.least - dust) upper = 0;
  else upper = max(upper, route.least);
  if (open || lower > dust) lower = max(lower, route.least);
  const move = network.whole ? 0 : LEAST_MOVE * (route.upper - route.lower) + dust;
  if (lower > route.upper + dust || upper < route.lower - dust) return false;
  lower = lower > route.lower + move ? min(lower, route.upper) : route.lower;
  upper = upper <= dust && !open ? 0 : upper < route.upper - move ? max(upper, dust) : route.upper;
  if (lower > upper + dust) return false;
  open = open || lower > 0;
  if (open && upper < route.least) return false;
  if (lower != route.lower || upper != route.upper || open != route.open) {
    network.restrict(route, min(lower, upper), upper, open);
  }
  return true;
}

/** Rules out the flows whose reduced cost alone exceeds `gap`. Returns false if a route has none left. */
export function fixByReducedCost(network: Network, gap: f64): bool {
  for (let row = 0; row < network.rows; row++) {
    for (let k = network.start[row], end = network.end[row]; k < end; k++) {
      const route = network.incident[k];
      const price = network.priceOf(route);
      const response = route.bestResponse(price, network.whole);
      const used = route.netCost(response, price);
      const spare = route.open || used < 0 ? gap : gap - used;
      if (spare < 0) {
        network.restrict(route, 0, 0, false);
        continue;
      }
      const open = route.open || -used > gap;
      if (open == route.open && route.netCost(route.upper, price) - used <= spare) {
        if (!open || route.netCost(route.lower, price) - used <= spare) continue;
      }
      const slope = route.cost - price + 2 * route.congestion * response;
      const lower = open ? response - reach(-slope, route.congestion, spare) : 0;
      if (!narrow(network, route, lower, response + reach(slope, route.congestion, spare), open)) return false;
    }
  }
  return true;
}

/** The greatest d ≥ 0 with slope × d + congestion × d² ≤ spare, a little widened against rounding. */
function reach(slope: f64, congestion: f64, spare: f64): f64 {
  const root = sqrt(slope * slope + 4 * congestion * spare);
  if (slope > 0) return (2.000001 * spare) / (root + slope);
  return congestion > 0 ? (0.500001 * (root - slope)) / congestion : Infinity;
}

/** A route carries no more than the others of its line leave, and no less than they cannot take. */
export function propagate(network: Network): bool {
  const incident = network.incident;
  for (let line = 0; line < network.lines; line++) {
    network.dropClosed(line);
    const first = network.start[line];
    const end = network.end[line];
    let unclaimed = network.mass[line];
    let surplus = -unclaimed;
    let widest: f64 = 0;
    for (let k = first; k < end; k++) {
      const route = incident[k];
      unclaimed -= route.lower;
      surplus += route.upper;
      widest = Lanes.max(widest, route.upper - route.lower);
    }
    if (widest <= min(unclaimed, surplus)) continue;
    // Whether the line can be met at all is left to the ascent, which knows what is negligible.
    unclaimed = max(0, unclaimed);
    surplus = max(0, surplus);
    for (let k = first; k < end; k++) {
      const route = incident[k];
      if (route.upper - route.lower <= Lanes.min(unclaimed, surplus)) continue;
      if (!narrow(network, route, route.upper - surplus, route.lower + unclaimed, route.open)) return false;
    }
  }
  return true;
}
