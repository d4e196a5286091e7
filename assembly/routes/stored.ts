import { F64 } from "../memory/views";
import { RouteSource } from "./source";
import { RouteValues, smallestMagnitude } from "./values";

/** Routes whose fields sit in arrays, row after row. */
export abstract class StoredRoutes extends RouteSource {
  constructor(
    rows: i32,
    columns: i32,
    public count: i32,
    public cost: F64,
    public congestion: RouteValues,
    public capacity: RouteValues,
  ) {
    super(rows, columns, capacity.varies || capacity.at(0) < Infinity);
  }

  get size(): f64 {
    return this.count;
  }

  /** Moves each route's congestion into its cost. */
  linearise(): void {
    for (let k = 0; k < this.count; k++) this.cost[k] = this.cost[k] + this.congestion.at(k);
    this.congestion = new RouteValues(F64.filled(1, 0), false);
  }

  smallestUnitCost(flow: f64): f64 {
    return min(smallestMagnitude(this.cost, this.count), flow * this.congestion.smallestMagnitude(this.count));
  }
}
