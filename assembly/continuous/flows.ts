import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Core } from "../problem/core";
import { Candidates } from "../routes/candidates";
import { balancingShift, boundedBalancingShift, LINE_PRECISION } from "./line";

/**
 * The flows that prices induce on the candidates, with each row's price always set so that the row sums exactly.
 * Gains are updated by increments, never recomputed from prices, so a tiny congestion loses no digits.
 */
@final
export class Flows {
  core: Core;
  /** Congestion below this is raised to it. It must be positive if some congestion is 0. */
  floor: f64 = 0;
  /** For each candidate: ξ + λ − c, and 1 / 2a. Its flow is their product, clamped. */
  gain: F64 = F64.none();
  weight: F64 = F64.none();
  capacity: F64 = F64.none();
  /** For each column: demand − load. */
  residual: F64;
  /** Σ|marginal error| relative to the core's mass scale, and the rows' part of it. */
  error: f64 = Infinity;
  rowError: f64 = 0;

  private room: i32 = 0;
  private columnShift: F64;
  private lineGain: F64;
  private lineWeight: F64;
  private lineCapacity: F64;

  constructor(public candidates: Candidates) {
    const core = candidates.core;
    this.core = core;
    this.residual = F64.allocate(core.columns);
    this.columnShift = F64.allocate(core.columns);
    this.lineGain = F64.allocate(core.rows);
    this.lineWeight = F64.allocate(core.rows);
    this.lineCapacity = F64.allocate(core.routes.bounded ? core.rows : 0);
  }

  /** Takes up a new candidate list. */
  load(): void {
    const core = this.core;
    const list = this.candidates.list;
    if (list.count > this.room) {
      this.room = list.room;
      // One spare entry, as pairs are stored whole.
      this.gain = F64.allocate(list.room + 1);
      this.weight = F64.allocate(list.room);
      if (list.bounded) this.capacity = F64.allocate(list.room);
    }
    const gain = this.gain;
    for (let row = 0; row < core.rows; row++) {
      const rowPrice = core.rowPrice[row];
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        gain[k] = rowPrice - list.cost[k] + core.columnPrice[list.column[k]];
      }
    }
    this.weigh();
    this.columnShift.fill(core.columns, 0);
    this.move(this.columnShift, 0);
  }

  /** Sets the weights for the present floor, and leaves the flows as they were. */
  weigh(): void {
    const core = this.core;
    const list = this.candidates.list;
    const weight = this.weight;
    const floor = f64x2.splat(this.floor);
    for (let k = 0; k < list.count; k += 2) {
      weight.setPair(k, f64x2.div(f64x2.splat(0.5), f64x2.pmax(list.congestion.pair(k), floor)));
    }
    if (list.bounded) this.capacity.copyFrom(list.capacity, list.count);
    if (!core.rowMultiplicity.exists) return;
    for (let row = 0; row < core.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const multiplicity = core.rowMultiplicity[row] * core.columnMultiplicity[list.column[k]];
        weight[k] = weight[k] * multiplicity;
        if (list.bounded) this.capacity[k] = this.capacity[k] * multiplicity;
      }
    }
  }

  /** Adds `step` × `direction` to the column prices, and balances the rows again. */
  move(direction: F64, step: f64): void {
    const core = this.core;
    const shift = this.columnShift;
    for (let j = 0; j < core.columns; j++) {
      shift[j] = step * direction[j];
      core.columnPrice[j] = core.columnPrice[j] + shift[j];
    }
    this.residual.copyFrom(core.demand, core.columns);
    let rowError: f64 = 0;
    for (let row = 0; row < core.rows; row++) rowError += this.balanceRow(row);
    let error = rowError;
    for (let j = 0; j < core.columns; j++) error += abs(this.residual[j]);
    this.rowError = rowError / core.massScale;
    this.error = error / core.massScale;
  }

  /** One round of coordinate ascent: sets each column's price exactly, then each row's. */
  sweep(): void {
    const candidates = this.candidates;
    const bounded = candidates.list.bounded;
    const gain = this.gain;
    const weight = this.weight;
    const lineGain = this.lineGain;
    const lineWeight = this.lineWeight;
    for (let j = 0; j < this.core.columns; j++) {
      const routes = candidates.columnRoute.from(candidates.columnStart[j]);
      const count = candidates.columnStart[j + 1] - candidates.columnStart[j];
      for (let k = 0; k < count; k++) {
        lineGain[k] = gain[routes[k]];
        lineWeight[k] = weight[routes[k]];
      }
      if (bounded) for (let k = 0; k < count; k++) this.lineCapacity[k] = this.capacity[routes[k]];
      this.columnShift[j] = this.shiftFor(lineGain, lineWeight, this.lineCapacity, count, this.core.demand[j]);
    }
    this.move(this.columnShift, 1);
  }

  @inline private shiftFor(gain: F64, weight: F64, capacity: F64, count: i32, mass: f64): f64 {
    return this.candidates.list.bounded
      ? boundedBalancingShift(gain, weight, capacity, count, mass)
      : balancingShift(gain, weight, count, mass);
  }

  /** Returns what the row still misses its mass by. */
  private balanceRow(row: i32): f64 {
    const list = this.candidates.list;
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    const column = list.column.from(first);
    const flow = list.flow.from(first);
    const gain = this.gain.from(first);
    const weight = this.weight.from(first);
    const capacity = this.capacity.from(first);
    const mass = this.core.supply[row];
    const columnShift = this.columnShift;
    for (let k = 0; k < count; k++) gain[k] = gain[k] + columnShift[column[k]];

    let missing: f64 = 0;
    // A long shift rounds away the digits of a small gain; a second, short one restores them.
    for (let pass = 0; pass < 2; pass++) {
      const shift = this.shiftFor(gain, weight, capacity, count, mass);
      this.core.rowPrice[row] = this.core.rowPrice[row] + shift;
      let sums = f64x2.splat(0);
      for (let k = 0; k < count; k += 2) {
        const inRow = Lanes.before(k, count);
        const gains = f64x2.add(gain.pair(k), v128.and(f64x2.splat(shift), inRow));
        let flows = f64x2.pmax(f64x2.splat(0), f64x2.mul(gains, weight.pair(k)));
        if (list.bounded) flows = f64x2.pmin(flows, capacity.pair(k));
        flows = v128.and(flows, inRow);
        gain.setPair(k, gains);
        // The lane past the row's end belongs to the next row, which is written afterward.
        flow.setPair(k, flows);
        sums = f64x2.add(sums, flows);
      }
      missing = abs(mass - Lanes.sum(sums));
      if (missing <= LINE_PRECISION * mass) break;
    }
    const residual = this.residual;
    for (let k = 0; k < count; k++) residual[column[k]] = residual[column[k]] - flow[k];
    return missing;
  }
}
