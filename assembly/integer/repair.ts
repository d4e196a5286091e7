import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Feasibility } from "../problem/feasibility";
import { Candidates, PRICE_ROUNDING } from "../routes/candidates";
import { Algorithm } from "../run";
import { ShortestPaths } from "./paths";

const PATHS_PER_ITERATION = 256;
/** Paths longer than this many times the price scale are taken only when no other is left: they cost digits. */
const HORIZON = 1e4;
/** Each round admits a route or widens the horizon; this only guards against rounding. */
const MAX_ROUNDS = 500;

/**
 * Turns any flows and prices into an optimal plan in multiples of `unit`: rounds each route at its own prices, then
 * removes the imbalances by shortest paths. Steps start as large as the imbalances and halve, so time does not
 * depend on the masses. The final prices are the proof.
 */
@final
export class Repair {
  /** Routes keep flows that are optimal for a congestion raised to this. */
  floor: f64 = 0;
  /** Imbalance that may be left if it has nowhere to go. */
  negligible: f64 = 0;
  private paths: ShortestPaths;
  private excess: F64;
  private nodes: i32;

  constructor(
    public candidates: Candidates,
    public feasibility: Feasibility,
    public unit: f64,
    priceScale: f64,
  ) {
    const paths = new ShortestPaths(candidates);
    paths.horizon = HORIZON * priceScale;
    this.paths = paths;
    this.excess = paths.excess;
    this.nodes = candidates.core.rows + candidates.core.columns;
  }

  /** Returns whether the plan is optimal over all routes. */
  solve(): bool {
    const candidates = this.candidates;
    const run = candidates.run;
    run.algorithm = Algorithm.ShortestPaths;
    candidates.keepAll = true;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.conform(this.unit);
      if (!this.balance()) return false;
      if (this.surplus() > this.negligible) {
        candidates.bridge(this.paths.blocked);
        if (candidates.added == 0 && !this.widenHorizon()) return false;
      } else {
        candidates.refresh();
        if (candidates.gaining == 0) return true;
      }
    }
    return false;
  }

  /** With no route left to admit, either the problem is infeasible or it needs a very costly path. */
  private widenHorizon(): bool {
    if (this.paths.horizon == Infinity) return false;
    this.paths.horizon = HORIZON * this.paths.horizon;
    if (this.paths.horizon > 1e60) this.paths.horizon = Infinity;
    return this.feasibility.confirmed || this.feasibility.check(this.candidates);
  }

  private surplus(): f64 {
    let total: f64 = 0;
    for (let node = 0; node < this.nodes; node++) total += Lanes.max(0, this.excess[node]);
    return total;
  }

  private balance(): bool {
    let step = this.unit;
    let unbalanced = 0;
    for (let node = 0; node < this.nodes; node++) unbalanced += i32(this.excess[node] > 0);
    // Each halving of the step disturbs most routes, so it pays only when unit steps would be many more.
    const surplus = this.surplus();
    if (surplus > 16 * this.unit * this.nodes) while (2 * step * unbalanced <= surplus) step *= 2;
    while (this.drain(step)) {
      if (step == this.unit) return true;
      step *= 0.5;
      this.conform(step);
    }
    return false;
  }

  /** Sends steps until no node has over half a step too much, or can pass it on. Returns false if a limit is hit. */
  private drain(step: f64): bool {
    const paths = this.paths;
    const excess = this.excess;
    const run = this.candidates.run;
    paths.blocked.fill(this.nodes, 0);
    let sinks = 0;
    for (let node = 0; node < this.nodes; node++) sinks += i32(excess[node] < -0.5 * step);
    let sent = 0;
    for (let node = 0; node < this.nodes && sinks > 0; node++) {
      while (excess[node] > 0.5 * step && sinks > 0 && !paths.blocked[node]) {
        if (sent++ % PATHS_PER_ITERATION == 0 && !run.proceed(run.watched ? this.error() : 0)) return false;
        const sink = paths.send(node, step);
        if (sink >= 0 && excess[sink] >= -0.5 * step) sinks--;
      }
    }
    return true;
  }

  private error(): f64 {
    return (2 * this.surplus()) / this.candidates.core.massScale;
  }

  /** Moves each flow to the nearest that is optimal at its prices for this step, and counts the excesses afresh. */
  private conform(step: f64): void {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const unit = this.unit;
    const columnExcess = this.excess.from(core.rows);
    for (let j = 0; j < core.columns; j++) columnExcess[j] = -unit * nearest(core.demand[j] / unit);
    for (let row = 0; row < core.rows; row++) {
      this.restrain(row, step);
      let left = unit * nearest(core.supply[row] / unit);
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const congestion = list.congestion[k];
        const capacity = unit * floor(list.capacityOf(k) / unit);
        const gain = this.gain(row, k);
        const leeway = this.leeway(row, k);
        let flow = unit * nearest(list.flow[k] / unit);
        if (gain - leeway > congestion * (2 * flow + step)) {
          flow = unit * ceil(((gain - leeway) / congestion - step) / (2 * unit));
        } else if (gain + leeway < congestion * (2 * flow - step)) {
          flow = unit * floor(((gain + leeway) / congestion + step) / (2 * unit));
        }
        flow = Lanes.max(0, Lanes.min(capacity, flow));
        if (capacity > core.supply[row]) flow = Lanes.min(flow, unit * nearest(core.supply[row] / unit) + step);
        list.flow[k] = flow;
        left -= flow;
        columnExcess[list.column[k]] = columnExcess[list.column[k]] + flow;
      }
      this.excess[row] = left;
    }
  }

  /** Lowers the row's price until no route asks for more than the whole row. */
  private restrain(row: i32, step: f64): void {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const mass = core.supply[row];
    let fall: f64 = 0;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const beyond = this.gain(row, k) - list.congestion[k] * (2 * mass + step);
      if (beyond > fall && beyond > this.leeway(row, k) && list.capacityOf(k) > mass) fall = beyond;
    }
    core.rowPrice[row] = core.rowPrice[row] - fall;
  }

  @inline private gain(row: i32, route: i32): f64 {
    const core = this.candidates.core;
    const list = this.candidates.list;
    return core.rowPrice[row] - list.cost[route] + core.columnPrice[list.column[route]];
  }

  /** How far a gain may be from optimal: rounding, which builds up as prices move, and what the floor left. */
  @inline private leeway(row: i32, route: i32): f64 {
    const list = this.candidates.list;
    const rounding = 8 * PRICE_ROUNDING * (abs(this.candidates.core.rowPrice[row]) + abs(list.cost[route]));
    return rounding + 2.5 * Lanes.max(0, this.floor - list.congestion[route]) * this.candidates.core.supply[row];
  }
}
