import { F64 } from "../../memory/views";
import { RouteList } from "../../routes/list";
import { commonDivisor, Goal } from "../goal";
import { Network } from "./network";

/** The best plan so far. */
@final
export class Incumbent extends Goal {
  /** One for each of the network's routes. */
  flow: F64;

  constructor(
    private network: Network,
    private offset: f64,
    tolerance: f64,
  ) {
    super(tolerance);
    this.flow = F64.filled(network.count, 0);
    let grain: f64 = network.whole ? 0 : NaN;
    for (let k = 0; k < network.count && !isNaN(grain); k++) {
      const route = network.route(k);
      grain = commonDivisor(commonDivisor(commonDivisor(grain, route.cost), route.congestion), route.opening);
    }
    this.grain = isNaN(grain) ? 0 : max(1, grain);
  }

  /** Takes the network's flows, which must be a plan. */
  adopt(): void {
    const network = this.network;
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      this.flow[k] = route.flow > network.dust ? max(route.flow, route.least) : 0;
    }
    this.price();
  }

  /** Replaces the list's routes with the plan's. */
  write(plan: RouteList): void {
    const network = this.network;
    plan.count = 0;
    for (let row = 0; row < network.rows; row++) {
      for (let k = network.start[row]; k < network.start[row + 1]; k++) {
        if (this.flow[k] == 0) continue;
        const route = network.route(k);
        plan.reserve(1);
        plan.push(route.column - network.rows, route.cost, route.congestion, route.capacity);
        plan.flow[plan.count - 1] = this.flow[k];
      }
      plan.start[row + 1] = plan.count;
    }
  }

  /** Call this after changing the plan. */
  price(): void {
    const network = this.network;
    let cost = this.offset;
    let gross = abs(cost);
    let charged: f64 = 0;
    for (let k = 0; k < network.count; k++) {
      if (this.flow[k] == 0) continue;
      const route = network.route(k);
      const term = route.netCost(this.flow[k], 0);
      cost += term;
      gross += abs(term);
      if (route.isOptional) charged += abs(term);
    }
    this.record(cost, gross, charged);
  }
}
