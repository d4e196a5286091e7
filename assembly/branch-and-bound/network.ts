import { allocate } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Core, tidyPrices } from "../problem/core";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { SparseRoutes } from "../routes/sparse";
import { Run } from "../run";
import { Route, Routes } from "./route";
import { Trail } from "./trail";

const ROUTE_BYTES: usize = 136;
const STATE_DOUBLES = 4;
/** The clock is read after this much work. */
const WORK_PER_CLOCK = 1e5;
/** Real flows below this share of the total mass are rounding, and open no route. */
const DUST = 4e-15;
/** A marginal cost may miss its price by this share of both, since prices gather rounding as they move. */
const LEEWAY = 4e-15;

export enum Scope {
  All,
  /** The routes that `load` left open to flow. */
  Loaded,
  /** The routes whose opening cost the best plan pays, and those that have none. */
  BestPlan,
}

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
  hasOpeningCosts: bool;
  massScale: f64;
  dust: f64;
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
    private run: Run,
  ) {
    const lines = core.rows + core.columns;
    const blockLength = 3 * lines + STATE_DOUBLES;
    const block = F64.filled(blockLength, 0);
    this.rows = core.rows;
    this.lines = lines;
    this.whole = model.integer;
    this.hasOpeningCosts = model.openingCost != null;
    this.massScale = core.massScale;
    this.dust = DUST * core.massScale;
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
    this.readRoutes(model, core);
    this.indexLines();
    if (this.whole) this.dust = 0;
  }

  /** Routes are numbered row after row. */
  @inline route(index: i32): Route {
    return changetype<Route>(this.first + <usize>index * ROUTE_BYTES);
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
    route.forward = flow < route.upper ? Lanes.max(route.slope, marginal + spread) : Infinity;
    route.backward = flow > route.lower ? Lanes.max(route.slope, marginal - spread) : -Infinity;
  }

  /** Gives a route new bounds. Its flow follows, so the lines may be left with excess. */
  restrict(route: Route, lower: f64, upper: f64, open: bool): void {
    this.trail.save(route);
    route.lower = lower;
    route.upper = upper;
    route.open = open || route.opening == 0;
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

  /** Starts again from the best plan, with real flows in multiples of a power of two, whose sums are exact. */
  snapToBest(): void {
    this.state.unit = reinterpret<f64>(reinterpret<u64>(0.5 * this.dust) & 0x7ff0000000000000);
    this.dust = 0.5 * this.state.unit;
    for (let line = 0; line < this.lines; line++)
      this.excess[line] = line < this.rows ? this.mass[line] : -this.mass[line];
    for (let k = 0; k < this.count; k++) {
      const route = this.route(k);
      route.flow = 0;
      this.setFlow(route, this.roundDown(route.best));
    }
  }

  /** Takes closed routes off a line's list. They stay behind its end, so going back only has to restore that. */
  dropClosed(line: i32): void {
    const incident = this.incident;
    let end = this.end[line];
    for (let k = end - 1; k >= this.start[line]; k--) {
      const route = incident[k];
      if (route.upper > 0) continue;
      incident[k] = incident[--end];
      incident[end] = route;
    }
    this.end[line] = end;
  }

  /** Takes the list's flows. Only its routes and those of the best plan are left open to flow. */
  load(list: RouteList): void {
    const entryOf = I32.filled(this.lines, -1);
    for (let row = 0; row < this.rows; row++) {
      for (let entry = list.start[row]; entry < list.start[row + 1]; entry++)
        entryOf[this.rows + list.column[entry]] = entry;
      for (let k = this.start[row]; k < this.start[row + 1]; k++) {
        const route = this.route(k);
        const entry = entryOf[route.column];
        const listed = entry >= list.start[row];
        route.upper = listed || route.best > 0 ? route.capacity : 0;
        if (listed || route.flow > 0)
          this.setFlow(route, listed ? this.roundDown(list.flow[entry] + 0.5 * this.state.unit) : 0);
      }
    }
  }

  /** Gives the routes in scope their widest bounds, and closes the others. */
  reset(scope: Scope): void {
    for (let k = 0; k < this.count; k++) {
      const route = this.route(k);
      const paid = scope == Scope.BestPlan && route.best > 0;
      const usable = scope == Scope.All || paid || (scope == Scope.Loaded ? route.upper > 0 : route.opening == 0);
      this.restrict(route, 0, usable ? route.capacity : 0, paid);
    }
    this.end.copyFrom(this.start.from(1), this.lines);
    for (let line = 0; line < this.lines && scope != Scope.All; line++) this.dropClosed(line);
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
      if (flow > most) flow = this.roundDown(most);
      if (flow < least) flow = -this.roundDown(-least);
    }
    this.setFlow(route, Lanes.min(route.upper, Lanes.max(route.lower, flow)));
  }

  private readRoutes(model: Model, core: Core): void {
    const list = new RouteList(1, core.columns, true);
    const sparse = model.routes instanceof SparseRoutes ? changetype<SparseRoutes>(model.routes) : null;
    const stored = sparse ? sparse.count : core.innerRows * core.innerColumns;
    const openingCost = model.openingCost;
    const everyColumn = F64.filled(core.columns, 0);
    tidyPrices(everyColumn, core.demand, core.columns);
    core.routes.priceColumns(everyColumn);
    this.first = allocate(<u64>(stored + this.lines) * ROUTE_BYTES);
    // Without congestion the cost is concave, so some vertex is optimal, and whole data have whole vertices.
    let wholeVertices = core.greatestCongestion == 0 && core.hasWholeMasses();

    for (let row = 0; row < core.rows; row++) {
      list.count = 0;
      if (core.supply[row] > 0) core.routes.appendRow(row, Infinity, list);
      let entry = sparse && row < core.innerRows ? sparse.start[row] : 0;
      for (let k = 0; k < list.count; k++) {
        const column = list.column[k];
        const route = this.route(this.count++);
        memory.fill(changetype<usize>(route), 0, ROUTE_BYTES);
        route.row = row;
        route.column = core.rows + column;
        route.cost = list.cost[k];
        route.congestion = list.congestion[k];
        route.softness = 1 / sqrt(route.congestion);
        if (openingCost && row < core.innerRows && column < core.innerColumns) {
          if (sparse) while (sparse.column[entry] != column) entry++;
          route.opening = openingCost.at(sparse ? entry : row * core.innerColumns + column);
        }
        // Where it steepens no envelope, the implied bound is left loose, so that prices carry the whole proof.
        const implied = min(core.supply[row], core.demand[column]);
        route.capacity = min(list.capacity[k], route.opening > 0 ? implied : 2 * implied);
        if (route.capacity != floor(route.capacity)) wholeVertices = false;
      }
    }
    if (wholeVertices) this.whole = true;
  }

  private indexLines(): void {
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
