// What sampling does to the fit.
import { mark, rewind } from "../memory/arena";
import { F64 } from "../memory/views";
import { Flows } from "./flows";
import { Projection } from "./projection";

/** Drawing a count takes time in proportion to it. Above this, a rounded normal draw stands in. */
const SMALL_COUNT: f64 = 100;

/* eslint-disable no-loss-of-precision -- AssemblyScript reads these as 64-bit integers. */
/** SplitMix64's number at position `key`. */
function mix(key: u64): u64 {
  key *= 0x9e3779b97f4a7c15;
  key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9;
  key = (key ^ (key >> 27)) * 0x94d049bb133111eb;
  return key ^ (key >> 31);
}
/* eslint-enable no-loss-of-precision */

/** In (0, 1). */
function uniform(bits: u64): f64 {
  return (<f64>(bits >> 12) + 0.5) / 4503599627370496.0;
}

function poisson(mean: f64, bits: u64): f64 {
  if (mean > SMALL_COUNT) {
    const normal = sqrt(-2 * Math.log(uniform(bits))) * Math.cos(2 * Math.PI * uniform(mix(bits)));
    return max(0, nearest(mean + sqrt(mean) * normal));
  }
  let count: f64 = 0;
  let chance = Math.exp(-mean);
  for (let left = uniform(bits) - chance; left > 0 && chance > 0; left -= chance) chance *= mean / ++count;
  return count;
}

/** Sends a row's people, one by one, to routes in proportion to the flows. */
function dealRow(flow: F64, routes: i32, people: f64, bits: u64, counts: F64): void {
  counts.fill(routes, 0);
  for (let person = 0; person < <i32>people; person++) {
    let k = 0;
    for (let left = people * uniform(mix(bits + person)) - flow[0]; left > 0 && k + 1 < routes;) left -= flow[++k];
    counts[k] = counts[k] + 1;
  }
}

/**
 * Draws Poisson counts around the projection's flows, and writes Σ effect × (count − flow) for each feature: the first-order
 * change in the gradient. A route's luck depends only on `seed` and `draw`, so samples of nearby plans are alike.
 * With `keepSizes` a small group keeps its size, which suits a model in which its shares do not depend on that.
 */
export function drawSample(
  projection: Projection,
  seed: f64,
  draw: i32,
  keepSizes: bool,
  sample: Flows,
  change: F64,
): void {
  const flows = projection.flows;
  const key = mix(mix(reinterpret<u64>(seed)) + <u64>draw);
  sample.clear(flows.count);
  change.fill(projection.end, 0);
  const position = mark();
  const counts = F64.allocate(flows.count);
  for (let k = 0; k < flows.count;) {
    const end = flows.endOfRow(k);
    const row = flows.network.row[flows.route[k]];
    const people = nearest(flows.supply[row]);
    if (keepSizes && people <= SMALL_COUNT)
      dealRow(flows.flow.from(k), end - k, people, mix(key - row), counts.from(k));
    else for (; k < end; k++) counts[k] = poisson(flows.flow[k], mix(key + flows.route[k] + 1));
    k = end;
  }
  for (let k = 0; k < flows.count; k++) {
    if (counts[k] > 0) sample.add(flows.route[k], counts[k]);
    for (let feature = projection.first; feature < projection.end; feature++)
      change[feature] = change[feature] + projection.effect(feature)[k] * (counts[k] - flows.flow[k]);
  }
  rewind(position);
}

/** Where congestion is ∝ 1/(μν), one more person also lowers it along their row and column. Adds that to the effects. */
export function addMassEffects(projection: Projection): void {
  const flows = projection.flows;
  const network = flows.network;
  const ofRow = F64.allocate(network.rows);
  const ofColumn = F64.allocate(network.columns);
  for (let feature = projection.first; feature < projection.end; feature++) {
    const effect = projection.effect(feature);
    ofRow.fill(network.rows, 0);
    ofColumn.fill(network.columns, 0);
    for (let k = 0; k < flows.count; k++) {
      const i = network.row[flows.route[k]];
      const j = network.column[flows.route[k]];
      ofRow[i] = ofRow[i] + (flows.flow[k] * effect[k]) / flows.supply[i];
      ofColumn[j] = ofColumn[j] + (flows.flow[k] * effect[k]) / flows.demand[j];
    }
    for (let k = 0; k < flows.count; k++)
      effect[k] = effect[k] - ofRow[network.row[flows.route[k]]] - ofColumn[network.column[flows.route[k]]];
  }
}
