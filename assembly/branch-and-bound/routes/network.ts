import { allocate } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Model } from "../../problem/model";
import { negligibleMass } from "../../problem/shortage";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { RouteRules } from "../route-rules";
import { Route, Routes } from "./route";
import { Trail } from "./trail";

const ROUTE_BYTES = offsetof<Route>();
const STATE_DOUBLES = <i32>((offsetof<NodeState>() + 7) >> 3);
/** The clock is read after this much work. */
const WORK_PER_CLOCK = 1e5;
/** Real flows below this share of the total mass are rounding, and open no route. */
const DUST = 4e-15;
/** A marginal cost may miss its price by this share of both, since prices gather rounding as they move. */
const LEEWAY = 4e-15;

/** What a node inherits from its parent, besides the routes and the lines. */
@unmanaged
@final
export class NodeState {
  /** A route's flow moves in steps of this times its softness, which costs the bound up to a quarter of its square. */
  stride!: f64;
  /** Flows are kept to multiples of this; 0 for real flows. */
  unit!: f64;
  /** For the pattern bound: where the node's menus lie, and the part of the cost that is on none of them. */
  menus!: usize;
  menusEnd!: usize;
  settledCost!: f64;
}

/**
 * The core form at the current node. Every flow is within half a step of the best at the prices; what keeps the
 * flows from being a plan is the lines' excess.
 */
@final
export class Network {
  rows: i32;
  lines: i32;
  count: i32 = 0;
  /** Whether only plans in whole numbers need be searched. */
  whole: bool;
  /** Whether the model has opening costs or minimum flows. */
  hasRules: bool;
  hasMinimumFlows: bool = false;
  massScale: f64;
  dust: f64;
  /** What a plan's real flows may miss the masses by. */
  rounding: f64;
  /** The extra line that fills the places' empty seats, or −1. */
  fillerLine: i32;
  private groupsAreRows: bool;
  mass: F64;
  /** ξ for a row and −λ for a column. */
  potential: F64;
  /** What a row has yet to send, or a column has received beyond its demand. */
  excess: F64;
  state: NodeState;
  /** A line's routes are entries `start[line]` to `start[line + 1] − 1`; those from `end[line]` on are closed. */
  incident: Routes = changetype<Routes>(0);
  start: I32;
  end: I32;
  /** For the pattern bound: each line's mass in cells, rounded up, less what its routes are sure to carry. */
  cellsLeft: I32;
  trail: Trail;
  /** About how many routes have been looked at: a clock that gives the same search on every machine. */
  work: f64 = 0;
  private nextClock: f64 = 0;
  private first: usize = 0;
  private largest: i32 = 0;

  constructor(
    model: Model,
    core: Core,
    rules: RouteRules,
    private run: Run,
  ) {
    const lines = core.rows + core.columns;
    const blockLength = 3 * lines + STATE_DOUBLES;
    const block = F64.filled(blockLength, 0);
    this.rows = core.rows;
    this.lines = lines;
    this.whole = model.integer;
    this.hasRules = rules.exist;
    this.massScale = core.massScale;
    this.dust = model.integer ? 0 : DUST * core.massScale;
    this.rounding = model.integer ? 0 : negligibleMass(core);
    this.groupsAreRows = !model.transposed;
    this.fillerLine = !model.places.atMost ? -1 : model.transposed ? lines - 1 : core.rows - 1;
    this.mass = core.supply.resized(core.rows, lines);
    this.potential = block;
    this.excess = block.from(lines);
    this.state = changetype<NodeState>(block.from(2 * lines));
    this.end = changetype<I32>(block.from(2 * lines + STATE_DOUBLES));
    this.cellsLeft = changetype<I32>(block.from(2 * lines + STATE_DOUBLES)).from(lines);
    this.start = I32.filled(lines + 1, 0);
    this.trail = new Trail(block.address(0), (<usize>blockLength) << 3);
    this.state.settledCost = core.offset;
    this.mass.from(core.rows).copyFrom(core.demand, core.columns);
    for (let line = 0; line < lines; line++) this.excess[line] = line < core.rows ? this.mass[line] : -this.mass[line];
    this.first = allocate(<u64>(rules.routeCount + lines) * ROUTE_BYTES);
  }

  /** Routes are numbered row after row. */
  @inline route(index: i32): Route {
    return changetype<Route>(this.first + <usize>index * ROUTE_BYTES);
  }

  @inline indexOf(route: Route): i32 {
    return <i32>((changetype<usize>(route) - this.first) / ROUTE_BYTES);
  }

  /** Adds a route with every field 0, after those of its own and of earlier rows. */
  addRoute(): Route {
    const route = this.route(this.count++);
    memory.fill(changetype<usize>(route), 0, ROUTE_BYTES);
    return route;
  }

  isGroup(line: i32): bool {
    return !this.isPlace(line) && line != this.fillerLine;
  }

  /** The extra line that takes the unserved counts as a place. */
  isPlace(line: i32): bool {
    return line >= this.rows == this.groupsAreRows;
  }

  /** ξ + λ. */
  @inline priceOf(route: Route): f64 {
    return this.potential[route.row] - this.potential[route.column];
  }

  /** Whether a plan must be whole and the flows need not be. */
  get isFractional(): bool {
    return this.whole && this.state.unit < 1;
  }

  roundDown(flow: f64): f64 {
    const unit = this.state.unit;
    return unit == 1 ? floor(flow) : unit > 0 ? unit * floor(flow / unit) : flow;
  }

  stepOf(route: Route): f64 {
    const step = Lanes.min(this.state.stride * route.softness, route.capacity);
    return Lanes.max(this.state.unit + this.dust, this.roundDown(step));
  }

  /** Counts work, and returns whether there is time for more. */
  spend(work: f64): bool {
    this.work += work;
    if (this.work < this.nextClock) return !this.run.stopped;
    this.nextClock = this.work + WORK_PER_CLOCK;
    return this.run.hasTime();
  }

  setFlow(route: Route, flow: f64): void {
    this.trail.save(route);
    const rise = flow - route.flow;
    this.excess[route.row] = this.excess[route.row] - rise;
    this.excess[route.column] = this.excess[route.column] + rise;
    route.flow = flow;
    const marginal = route.cost + 2 * route.congestion * flow;
    const spread = route.congestion * this.stepOf(route);
    const forward = flow < route.least ? route.slope : Lanes.max(route.slope, marginal + spread);
    const backward = flow > route.least ? Lanes.max(route.slope, marginal - spread) : route.slope;
    route.forward = flow < route.upper ? forward : Infinity;
    route.backward = flow > route.lower ? backward : -Infinity;
  }

  /** Gives a route new bounds, whose upper one is 0 or allows its least flow. Its flow follows, which leaves excess. */
  restrict(route: Route, lower: f64, upper: f64, open: bool): void {
    this.trail.save(route);
    route.lower = open ? Lanes.max(lower, route.least) : lower;
    route.upper = upper;
    route.open = open || !route.isOptional;
    route.slope = route.cost;
    if (!route.open && upper > 0) {
      const tangent = route.tangent(this.whole);
      route.slope += route.opening / tangent + route.congestion * tangent;
    }
    this.conform(route);
  }

  /** Changes the precision. Longer steps move no flow. */
  setStride(stride: f64): void {
    this.state.stride = stride;
    for (let row = 0; row < this.rows; row++) {
      for (let k = this.start[row], end = this.end[row]; k < end; k++) {
        this.conform(this.incident[k]);
      }
    }
  }

  /** Shifts the prices so that the largest line's is 0. A tiny line's huge price must not cost the others digits. */
  centrePrices(): void {
    const shift = this.potential[this.largest];
    for (let line = 0; line < this.lines; line++) this.potential[line] = this.potential[line] - shift;
  }

  /** Starts again from a plan, with real flows in multiples of a power of two, whose sums are exact. */
  snapTo(plan: F64): void {
    this.state.unit = reinterpret<f64>(reinterpret<u64>(0.5 * this.dust) & 0x7ff0000000000000);
    this.dust = 0.5 * this.state.unit;
    for (let line = 0; line < this.lines; line++)
      this.excess[line] = line < this.rows ? this.mass[line] : -this.mass[line];
    for (let k = 0; k < this.count; k++) {
      const route = this.route(k);
      route.flow = 0;
      this.setFlow(route, this.roundDown(plan[k]));
    }
  }

  /**
   * Takes closed routes off a line's list, and perhaps the undecided ones. They stay behind its end, so going back only
   * has to restore that.
   */
  dropClosed(line: i32, andUndecided: bool = false): void {
    const incident = this.incident;
    let end = this.end[line];
    for (let k = end - 1; k >= this.start[line]; k--) {
      const route = incident[k];
      if (route.upper > 0 && (route.open || !andUndecided)) continue;
      incident[k] = incident[--end];
      incident[end] = route;
    }
    this.end[line] = end;
  }

  /** Takes the list's flows. Only its routes and those of `plan` are left open to flow. */
  load(list: RouteList, plan: F64): void {
    const entryOf = I32.filled(this.lines, -1);
    for (let row = 0; row < this.rows; row++) {
      for (let entry = list.start[row]; entry < list.start[row + 1]; entry++)
        entryOf[this.rows + list.column[entry]] = entry;
      for (let k = this.start[row]; k < this.start[row + 1]; k++) {
        const route = this.route(k);
        const entry = entryOf[route.column];
        const listed = entry >= list.start[row];
        route.upper = listed || plan[k] > 0 ? route.capacity : 0;
        if (listed || route.flow > 0)
          this.setFlow(route, listed ? this.roundDown(list.flow[entry] + 0.5 * this.state.unit) : 0);
      }
    }
  }

  /** Gives every route its widest bounds. */
  reset(): void {
    for (let k = 0; k < this.count; k++) this.restrict(this.route(k), 0, this.route(k).capacity, false);
    this.end.copyFrom(this.start.from(1), this.lines);
  }

  /** Gives the routes that `load` left open to flow their widest bounds, and closes the others. */
  keepLoaded(): void {
    for (let k = 0; k < this.count; k++) this.restrict(this.route(k), 0, this.route(k).upper, false);
    this.relist();
  }

  /** Opens the routes that a plan uses, and closes the other optional ones. */
  keepUsed(plan: F64): void {
    for (let k = 0; k < this.count; k++) {
      const route = this.route(k);
      const used = plan[k] > 0;
      this.restrict(route, 0, used || !route.isOptional ? route.capacity : 0, used);
    }
    this.relist();
  }

  private relist(): void {
    this.end.copyFrom(this.start.from(1), this.lines);
    for (let line = 0; line < this.lines; line++) this.dropClosed(line);
  }

  /** Moves a flow as little as will make it right for the prices. */
  private conform(route: Route): void {
    const price = this.priceOf(route);
    const leeway = LEEWAY * (abs(this.potential[route.row]) + abs(price));
    let flow = route.lower;
    if (price + leeway >= route.slope) {
      const half = 0.5 * this.stepOf(route);
      const reach = 0.5 * route.softness * route.softness;
      const most = (price + leeway - route.cost) * reach + half;
      const least = price - leeway > route.slope ? (price - leeway - route.cost) * reach - half : 0;
      flow = this.roundDown(route.flow + 0.5 * this.state.unit);
      if (flow > most) flow = Lanes.max(this.roundDown(most), Lanes.min(flow, route.least));
      if (flow < least) flow = -this.roundDown(-least);
      if (flow < route.least && price - leeway > route.slope) flow = route.least;
    }
    this.setFlow(route, Lanes.min(route.upper, Lanes.max(route.lower, flow)));
  }

  /** Call this once all routes are added. */
  indexLines(): void {
    const start = this.start;
    const end = this.end;
    for (let k = 0; k < this.count; k++) {
      const route = this.route(k);
      end[route.row] = end[route.row] + 1;
      end[route.column] = end[route.column] + 1;
    }
    for (let line = 0; line < this.lines; line++) {
      start[line + 1] = start[line] + end[line];
      end[line] = start[line];
      if (this.mass[line] > this.mass[this.largest]) this.largest = line;
    }
    this.incident = changetype<Routes>(I32.allocate(2 * this.count));
    for (let k = 0; k < 2 * this.count; k++) {
      const route = this.route(k >> 1);
      const line = k & 1 ? route.column : route.row;
      this.incident[end[line]] = route;
      end[line] = end[line] + 1;
    }
  }
}
