import { Lanes } from "../../numeric/lanes";
import { tangentOf } from "../envelope";

/**
 * A route as the current node sees it. Once used, it carries at least `least` and costs opening + cx + ax². The convex
 * envelope of that has the derivative `slope` up to `least`, and max(slope, c + 2ax) beyond. The search changes the
 * fields before `cost`, and the trail restores them.
 */
@unmanaged
@final
export class Route {
  /** Both index the lines: rows come first, then columns. */
  row!: i32;
  column!: i32;
  /** The envelope's cost of a unit more, and saving from a unit less, over one step; ±∞ at a bound. */
  forward!: f64;
  backward!: f64;
  flow!: f64;
  lower!: f64;
  upper!: f64;
  /** The least average cost of a unit, opening included; just c once the route is open. */
  slope!: f64;
  /** Whether the route counts as used, whatever the flow. */
  open!: bool;
  /** When the trail last saved the route. */
  epoch!: i32;

  cost!: f64;
  congestion!: f64;
  opening!: f64;
  /** 1 / √a. Steps in proportion to this lose the same on every route. */
  softness!: f64;
  /** The upper bound before any search. */
  capacity!: f64;
  /** The least flow of a used route. */
  least!: f64;

  /** Whether being used at all costs or binds. */
  @inline get isOptional(): bool {
    return this.opening + this.least > 0;
  }

  /** Whether the flow is more than rounding, and less than a used route must carry. */
  @inline fallsShort(dust: f64): bool {
    return this.flow < this.least - dust && this.flow > dust;
  }

  /** The route's other end. */
  @inline across(line: i32): i32 {
    return this.row + this.column - line;
  }

  /** What a flow costs on the open route, if each unit earns `price`. */
  @inline netCost(flow: f64, price: f64): f64 {
    return this.opening + (this.cost - price + this.congestion * flow) * flow;
  }

  /** The flow at which the open route's net cost is least. */
  @inline bestResponse(price: f64, whole: bool): f64 {
    const gain = price - this.cost;
    const flow = gain > 0 ? 0.5 * gain * this.softness * this.softness : 0;
    const lower = this.open ? this.lower : Lanes.max(this.least, f64(whole));
    return Lanes.min(this.upper, Lanes.max(lower, whole ? nearest(flow) : flow));
  }

  /** The flow at which the envelope's straight part ends. */
  tangent(whole: bool): f64 {
    return tangentOf(this.opening, this.congestion, this.softness, this.least, this.upper, whole);
  }
}

/** An array of routes. */
@unmanaged
@final
export class Routes {
  [key: number]: Route;

  @inline @operator("[]") read(index: i32): Route {
    return load<Route>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline @operator("[]=") write(index: i32, route: Route): void {
    store<Route>(changetype<usize>(this) + ((<usize>index) << 2), route);
  }
}
