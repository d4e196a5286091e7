import { F64 } from "../../memory/views";
import { FINEST_SHARE, powerOfTwoBelow } from "../../numeric/grid";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { Candidates } from "../../routes/candidates";
import { Algorithm } from "../../run";
import { ShortestPaths } from "./paths";
import { ResidualGraph } from "./residual";
import { Rounding } from "./rounding";

export const PATHS_PER_ITERATION = 256;
/** How many routes are searched at first, for each column and for each step to be sent. */
const SEARCHED_PER_COLUMN = 28;
const SEARCHED_PER_STEP = 6;
/** Imbalances are spread this often, and then for as long as that removes a tenth of them. */
const SPREADING_ROUNDS = 4;
/** Paths longer than this many times the price scale are taken only when no other is left: they cost digits. */
const HORIZON = 1e4;
/** Each round admits a route or widens the horizon; this only guards against rounding. */
const MAX_ROUNDS = 500;

/** A grid that stands for the real numbers: the finest on which sums of every mass are exact. */
export function finestUnit(core: Core): f64 {
  let largest: f64 = 0;
  for (let i = 0; i < core.rows; i++) largest = max(largest, core.supply[i]);
  for (let j = 0; j < core.columns; j++) largest = max(largest, core.demand[j]);
  return powerOfTwoBelow(FINEST_SHARE * largest);
}

/**
 * Turns any flows and prices into an optimal plan in multiples of `unit`: rounds each route at its own prices, then
 * removes the imbalances by shortest paths. Steps start as large as the imbalances and halve, so time does not
 * depend on the masses. The final prices are the proof.
 */
@final
export class Repair {
  /** Imbalance that may be left if it has nowhere to go. */
  negligible: f64 = 0;
  private paths: ShortestPaths;
  private rounding: Rounding;
  private excess: F64;
  private nodes: i32;

  constructor(
    public candidates: Candidates,
    public feasibility: Feasibility,
    public unit: f64,
    priceScale: f64,
  ) {
    const paths = new ShortestPaths(new ResidualGraph(candidates));
    const rounding = new Rounding(candidates, unit, paths.excess);
    rounding.horizon = paths.horizon = HORIZON * priceScale;
    this.rounding = rounding;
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
      if (!this.balance()) return false;
      if (this.surplus() > this.negligible || this.paths.graph.step > this.unit) {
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
    this.paths.horizon = 100 * this.paths.horizon;
    if (this.paths.horizon > 1e60) this.paths.horizon = Infinity;
    return this.feasibility.confirmed || this.feasibility.check(this.candidates);
  }

  private surplus(): f64 {
    let total: f64 = 0;
    for (let node = 0; node < this.nodes; node++) total += Lanes.max(0, this.excess[node]);
    return total;
  }

  /** Finds the optimum on the candidates. Returns false if a limit is hit, with the flows still on the grid. */
  private balance(): bool {
    const core = this.candidates.core;
    const graph = this.paths.graph;
    let step = this.unit;
    this.rounding.conform(step);
    // Each halving of the step disturbs most routes, so it pays only for more imbalance than rounding leaves.
    const surplus = this.surplus();
    if (surplus > step * (16 * this.nodes + 0.5 * this.candidates.list.count)) {
      let unbalanced = 0;
      for (let node = 0; node < this.nodes; node++) unbalanced += i32(this.excess[node] > 0);
      while (2 * step * unbalanced <= surplus) step *= 2;
    }
    // Prices move little, so only the routes nearest to a change are searched, until that proves too few.
    let wanted = <f64>SEARCHED_PER_COLUMN * core.columns + (SEARCHED_PER_STEP * surplus) / step;
    graph.step = step;
    while (step > this.unit || this.surplus() > 0) {
      graph.build(step, wanted, this.excess);
      const drained = this.drain(step);
      graph.storePrices();
      if (!drained) return false;
      // Whatever is stuck would take twice as many paths with each halving.
      const stuck = this.surplus() > (step > this.unit ? 2 * step * this.nodes : 0);
      if (graph.complete && (step == this.unit || (stuck && this.surplus() > 2 * step * graph.start[this.nodes])))
        break;
      if (step == this.unit || (stuck && !graph.complete)) wanted *= 1.5;
      else step = max(this.unit, 0.5 * step);
      this.rounding.conform(step);
      graph.step = step;
    }
    return true;
  }

  /** Sends steps until no node has over half a step too much, or can pass it on. Returns false if a limit is hit. */
  private drain(step: f64): bool {
    const paths = this.paths;
    const excess = this.excess;
    const run = this.candidates.run;
    paths.blocked.fill(this.nodes, 0);
    for (let round = 0, before = Infinity; round < SPREADING_ROUNDS || this.surplus() < 0.9 * before; round++) {
      before = this.surplus();
      paths.spreadImbalances();
    }
    let sinks = 0;
    for (let node = 0; node < this.nodes; node++) sinks += i32(excess[node] < -0.5 * step);
    let sent = 0;
    for (let node = 0; node < this.nodes && sinks > 0; node++) {
      while (excess[node] > 0.5 * step && sinks > 0 && !paths.blocked[node]) {
        if (sent++ % PATHS_PER_ITERATION == 0 && !run.proceed(run.watched ? this.error() : 0)) return false;
        const sink = paths.send(node);
        if (sink >= 0 && excess[sink] >= -0.5 * step) sinks--;
      }
    }
    return true;
  }

  private error(): f64 {
    return (2 * this.surplus()) / this.candidates.core.massScale;
  }
}
