import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { negligibleMass } from "../../problem/shortage";
import { Candidates } from "../../routes/candidates";
import { Algorithm } from "../../run";
import { Basis } from "./basis";
import { NONE } from "./tree";

const PIVOTS_PER_ITERATION = 256;
/** Artificial arcs cost this many price scales. A cost of ∞ would leave no digits for the real routes. */
const PENALTY = 1000;
/** A gain below this share of the potentials is rounding, and pivoting on it might never end. */
const GAIN_ROUNDING = 1e-14;
/** A flow below this share of its row and its column is what rounding left of a zero. */
const DUST = 1e-14;
const MAX_ROUNDS = 500;

/** The network simplex method on the candidates, from any flows and prices, admitting routes until none gains. */
@final
export class NetworkSimplex {
  private core: Core;
  private basis: Basis;
  /** Each candidate's gain at the core's prices. Potentials add to it: the row's, less the column's. */
  private baseGain: F64 = F64.none();
  private room: i32 = 0;
  private pivots: i64 = 0;

  constructor(
    public candidates: Candidates,
    public priceScale: f64,
  ) {
    this.core = candidates.core;
    this.basis = new Basis(candidates);
  }

  /** Returns whether it reached an optimal vertex. Unless the problem is known to be `feasible`, it gives up early. */
  solve(feasible: bool): bool {
    const candidates = this.candidates;
    const negligible = negligibleMass(this.core);
    candidates.run.algorithm = Algorithm.NetworkSimplex;
    candidates.keepAll = true;
    this.plant();
    let penalty = PENALTY * this.priceScale;
    this.penalise(penalty);
    if (!this.crossOver()) {
      this.writeFlows();
      return false;
    }
    for (let round = 0; round < MAX_ROUNDS; round++) {
      // The second pass sees the digits that the penalty's potentials hid from the first.
      const optimal = this.optimise() && this.optimise();
      this.writeFlows();
      if (!optimal) return false;
      candidates.refresh();
      if (candidates.gaining == 0 && this.artificialFlow() <= negligible) {
        this.removeDust();
        return true;
      }
      this.load();
      if (candidates.gaining > 0) continue;
      if (!feasible && penalty > PENALTY * this.priceScale) return false;
      this.penalise(30 * penalty);
      penalty *= 31;
    }
    return false;
  }

  /** Hangs each row from its best column where that route can make the row's sum exact, and the rest from the root. */
  private plant(): void {
    const core = this.core;
    const list = this.candidates.list;
    const basis = this.basis;
    const whole = core.hasWholeMasses();
    const received = F64.filled(core.columns, 0);
    for (let row = 0; row < core.rows; row++) {
      let left = core.supply[row];
      let best = NONE;
      let bestGain = -Infinity;
      const first = list.start[row];
      const end = list.start[row + 1];
      for (let k = first; k < end; k++) {
        if (whole) list.flow[k] = min(nearest(list.flow[k]), list.capacityOf(k));
        left -= list.flow[k];
        const gain = core.columnPrice[list.column[k]] - list.cost[k];
        if (gain > bestGain) {
          best = k;
          bestGain = gain;
        }
      }
      const flow = best == NONE ? 0 : list.flow[best] + left;
      if (flow > 0 && flow < list.capacityOf(best)) {
        list.flow[best] = flow;
        basis.hangRow(row, best);
      } else basis.hangFromRoot(row, left);
      for (let k = first; k < end; k++) received[list.column[k]] = received[list.column[k]] + list.flow[k];
    }
    for (let j = 0; j < core.columns; j++) basis.hangFromRoot(core.rows + j, received[j] - core.demand[j]);
    this.load();
  }

  /** Takes up a new candidate list or new prices. */
  private load(): void {
    const core = this.core;
    const list = this.candidates.list;
    const basis = this.basis;
    const tree = basis.tree;
    if (list.count > this.room) {
      this.room = list.room;
      this.baseGain = F64.allocate(list.room);
      basis.direction = F64.allocate(list.room);
    }
    for (let row = 0; row < core.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        this.baseGain[k] = core.rowPrice[row] - list.cost[k] + core.columnPrice[list.column[k]];
        basis.direction[k] = list.capacityOf(k) > 0 ? 1 - 2 * i32(list.flow[k] > 0) : 0;
      }
    }
    for (let node = tree.next[tree.root]; node != tree.root; node = tree.next[node]) {
      const parent = tree.parent[node];
      tree.potential[node] = 0;
      if (parent == tree.root) continue;
      const route = this.candidates.find(min(node, parent), max(node, parent) - core.rows);
      basis.route[node] = route;
      basis.direction[route] = 0;
      tree.potential[node] = tree.potential[parent] + (node < core.rows ? -this.baseGain[route] : this.baseGain[route]);
    }
  }

  /** Raises the cost of the artificial arcs. */
  private penalise(penalty: f64): void {
    const tree = this.basis.tree;
    for (let node = 0; node < tree.root; node++) {
      if (tree.parent[node] != tree.root) continue;
      tree.shiftPotentials(node, tree.size[node], this.basis.roomUp[node] == Infinity ? penalty : -penalty);
    }
  }

  /** Pivots on each route outside the tree that is neither empty nor full, which leaves a vertex. */
  private crossOver(): bool {
    const list = this.candidates.list;
    const potential = this.basis.tree.potential;
    for (let row = 0; row < list.rows; row++) {
      if ((row & 1023) == 1023 && !this.candidates.run.hasTime()) return false;
      for (let k = list.start[row]; k < list.start[row + 1]; k++) {
        if (this.basis.direction[k] >= 0 || list.flow[k] == list.capacityOf(k)) continue;
        const gain = this.baseGain[k] + potential[row] - potential[list.rows + list.column[k]];
        if (!this.basis.pivot(row, k, gain, gain > 0)) return false;
      }
    }
    return true;
  }

  /** Pivots on the best route of each block until none gains, then folds the potentials into the prices. */
  private optimise(): bool {
    const list = this.candidates.list;
    const run = this.candidates.run;
    const direction = this.basis.direction;
    const baseGain = this.baseGain;
    const potential = this.basis.tree.potential;
    const column = list.column;
    const columnPotential = potential.from(list.rows);
    const block = <i32>sqrt(<f64>list.count);
    const lastPivot = this.pivots + 1000 * <i64>(list.rows + list.columns);
    let best = NONE;
    let bestRow = 0;
    let bestGain: f64 = 0;
    let seen = 0;
    let idleRows = 0;
    for (let row = 0; idleRows < list.rows || best != NONE; row = row + 1 == list.rows ? 0 : row + 1) {
      const rowPotential = potential[row];
      let bar = Lanes.max(bestGain, GAIN_ROUNDING * (abs(rowPotential) + this.priceScale));
      const end = list.start[row + 1];
      for (let k = list.start[row]; k < end; k++) {
        const gain = direction[k] * (baseGain[k] + (rowPotential - columnPotential[column[k]]));
        if (gain <= bar) continue;
        bar = bestGain = gain;
        best = k;
        bestRow = row;
      }
      seen += end - list.start[row];
      idleRows++;
      if (best == NONE || (seen < block && idleRows < list.rows)) continue;
      if (this.pivots++ % PIVOTS_PER_ITERATION == 0) {
        const error = run.watched ? this.artificialFlow() / this.core.massScale : 0;
        if (!run.proceed(error) || this.pivots > lastPivot) break;
      }
      if (!this.basis.pivot(bestRow, best, direction[best] * bestGain, direction[best] > 0)) break;
      best = NONE;
      bestGain = 0;
      seen = idleRows = 0;
    }
    this.foldPotentials();
    return best == NONE;
  }

  private foldPotentials(): void {
    const core = this.core;
    const potential = this.basis.tree.potential;
    let largest = 0;
    for (let j = 1; j < core.columns; j++) if (core.demand[j] > core.demand[largest]) largest = j;
    const origin = potential[core.rows + largest];
    for (let i = 0; i < core.rows; i++) core.rowPrice[i] = core.rowPrice[i] + (potential[i] - origin);
    for (let j = 0; j < core.columns; j++)
      core.columnPrice[j] = core.columnPrice[j] - (potential[core.rows + j] - origin);
    this.load();
  }

  private artificialFlow(): f64 {
    let total: f64 = 0;
    for (let node = 0; node < this.basis.tree.root; node++) {
      if (this.basis.route[node] == NONE) total += this.basis.flowAbove(node);
    }
    return total;
  }

  private writeFlows(): void {
    const list = this.candidates.list;
    for (let node = 0; node < this.basis.tree.root; node++) {
      const route = this.basis.route[node];
      if (route != NONE) list.flow[route] = min(this.basis.flowAbove(node), list.capacityOf(route));
    }
  }

  private removeDust(): void {
    const core = this.core;
    const list = this.candidates.list;
    if (core.hasWholeMasses()) return;
    for (let row = 0; row < core.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        if (list.flow[k] < DUST * min(core.supply[row], core.demand[list.column[k]])) list.flow[k] = 0;
      }
    }
  }
}
