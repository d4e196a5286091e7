import { Lanes } from "../../numeric/lanes";
import { Network } from "./network";

/** The rounding error of a bound, as a share of Σ|price| × mass. It keeps huge prices from proving anything. */
const BOUND_ROUNDING = 2.3e-16;

/** The Lagrangian bound of the current node, which holds at any prices, and what the node's flows cost. */
@final
export class Appraisal {
  bound: f64 = 0;
  /** The true cost of the flows; ∞ if one is below its minimum. */
  cost: f64 = 0;
  /** How far the envelopes' cost of the flows is above the bound: the most that shorter steps could gain. */
  slack: f64 = 0;

  constructor(
    private network: Network,
    private offset: f64,
  ) {}

  /** Sums the bound as the flows' cost less each route's regret at the prices, so that little cancels. */
  update(): f64 {
    const network = this.network;
    const whole = network.whole;
    let cost = this.offset;
    let relaxed = this.offset;
    let slack: f64 = 0;
    // The slack routes cancel the offset.
    let doubt = 2 * abs(this.offset);
    for (let line = 0; line < network.lines; line++) {
      slack -= network.potential[line] * network.excess[line];
      doubt += abs(network.potential[line]) * network.mass[line];
    }
    for (let row = 0; row < network.rows; row++) {
      network.work += 2 + 0.5 * (network.end[row] - network.start[row]);
      for (let k = network.start[row], end = network.end[row]; k < end; k++) {
        const route = network.incident[k];
        const price = network.priceOf(route);
        const flow = route.flow;
        if (flow == 0 && price <= route.slope && !(route.open && route.opening > 0)) continue;
        const least = route.netCost(route.bestResponse(price, whole), price);
        let envelope = route.netCost(flow, 0);
        if (flow > network.dust) cost += route.fallsShort(network.dust) ? Infinity : envelope;
        if (!route.open && flow < route.tangent(whole)) envelope = route.slope * flow;
        relaxed += envelope;
        slack += envelope - price * flow - (route.open ? least : Lanes.min(0, least));
      }
    }
    this.cost = cost;
    this.slack = slack;
    return (this.bound = relaxed - slack - BOUND_ROUNDING * doubt);
  }
}
