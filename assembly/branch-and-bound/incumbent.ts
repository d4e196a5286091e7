import { RouteList } from "../routes/list";
import { Network } from "./network";

/** Nodes are cut off a little inside the tolerance, so that the certificate's own rounding cannot fail the proof. */
const TOLERANCE_SHARE = 0.9;
/** As in the certificate, an objective whose terms cancel is measured against this share of their size. */
const CANCELLATION = 1e-4;

function isWhole(value: f64): bool {
  return value == floor(value);
}

/** The best plan so far, which the routes hold in `best`. */
@final
export class Incumbent {
  cost: f64 = Infinity;
  /** Plans that cost this much or more are not worth finding. */
  cutoff: f64 = Infinity;
  private wholeCosts: bool = false;
  /** Well above the rounding of a cost or a bound. */
  private doubt: f64 = 0;

  constructor(
    private network: Network,
    private offset: f64,
    private tolerance: f64,
  ) {
    let wholeCosts = network.whole;
    for (let k = 0; k < network.count && wholeCosts; k++) {
      const route = network.route(k);
      wholeCosts = isWhole(route.cost) && isWhole(route.congestion) && isWhole(route.opening);
    }
    this.wholeCosts = wholeCosts;
  }

  /** Where plans differ in cost by whole numbers, raises a bound to the next cost that a plan can have. */
  roundUp(bound: f64): f64 {
    return this.wholeCosts ? max(bound, this.cost - floor(this.cost - bound + 0.5 * this.doubt)) : bound;
  }

  /** Takes the network's flows, which must be a plan. */
  adopt(): void {
    const network = this.network;
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      route.best = route.flow > network.dust ? route.flow : 0;
    }
    this.price();
  }

  /** Replaces the list's routes with the plan's, and returns their opening costs. */
  write(plan: RouteList): f64 {
    const network = this.network;
    let opening: f64 = 0;
    plan.count = 0;
    for (let row = 0; row < network.rows; row++) {
      for (let k = network.start[row]; k < network.start[row + 1]; k++) {
        const route = network.route(k);
        if (route.best == 0) continue;
        plan.reserve(1);
        plan.push(route.column - network.rows, route.cost, route.congestion, route.capacity);
        plan.flow[plan.count - 1] = route.best;
        opening += route.opening;
      }
      plan.start[row + 1] = plan.count;
    }
    return opening;
  }

  /** Call this after changing the plan. */
  price(): void {
    const network = this.network;
    let cost = this.offset;
    let gross = abs(cost);
    let charged: f64 = 0;
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.best == 0) continue;
      const term = route.netCost(route.best, 0);
      cost += term;
      gross += abs(term);
      if (route.opening > 0) charged += abs(term);
    }
    this.cost = cost;
    this.cutoff = min(this.cutoff, cost - TOLERANCE_SHARE * this.tolerance * max(abs(cost), CANCELLATION * charged));
    this.doubt = 1e-11 * gross + 1e-6;
    if (this.wholeCosts) this.cutoff = min(this.cutoff, cost - 1 + this.doubt);
  }
}
