import { Lanes } from "../numeric/lanes";

/** The bytes at the head of a route that the search changes, and the trail restores. */
export const CHANGING_BYTES: usize = 64;

/**
 * A route as the current node sees it. It costs opening + cx + ax² once used; the convex envelope of that has the
 * derivative max(slope, c + 2ax).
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
  /** Whether the opening cost is paid whatever the flow. */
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
  /** The flow in the best plan so far. */
  best!: f64;
  /** The flow in the plan that annealing is changing. */
  trial!: f64;
  /** What closing and opening have raised the bound by, for each whole share moved, and how often that was seen. */
  closingGain!: f32;
  openingGain!: f32;
  trials!: i32;
  /** How much more the pattern bound is with the route closed than open, in opening costs. */
  lean!: f32;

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
    const lower = whole && !this.open ? 1 : this.lower;
    return Lanes.min(this.upper, Lanes.max(lower, whole ? nearest(flow) : flow));
  }

  /** The flow at which the envelope's straight part ends. */
  tangent(whole: bool): f64 {
    const flow = min(this.upper, sqrt(this.opening) * this.softness);
    if (!whole) return flow;
    const below = floor(flow);
    return min(this.upper, below + f64(this.congestion * below * (below + 1) < this.opening));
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
