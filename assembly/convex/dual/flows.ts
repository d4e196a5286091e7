import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Candidates } from "../../routes/candidates";
import { SLIGHT_SHARE } from "../tuning";
import { Floor } from "./floor";
import { HeldRoutes } from "./held";
import { balanceBoundedLine, balanceLine, LastLine, LINE_PRECISION } from "./line";
import { Row } from "./row";

/** A column's shift is estimated if its load is within this factor of its demand; the more routes, the surer. */
const NEAR = 1.3;
const NEAR_IF_CROWDED: f64 = 10;
const CROWDED = 60;
/** A column that a scan finds this many more gaining routes for than for most has overshot. */
const FLOOD = 17;

/**
 * The flows that prices induce on the candidates, with each row's price always set so that the row sums exactly.
 * Gains are updated by increments, never recomputed from prices, so a tiny congestion loses no digits.
 */
@final
export class Flows {
  core: Core;
  floor: Floor;
  held: HeldRoutes;
  /**
   * Once `anchored`, a raised route pays for its distance from the list's anchor rather than from 0 (a proximal step).
   * Moving the anchors removes the floor's effect without the stiffness of a tiny floor.
   */
  anchored: bool = false;
  /** For each candidate: ξ + λ − c, and 1 / 2a. Its flow is their product, clamped. */
  gain: F64 = F64.none();
  weight: F64 = F64.none();
  /** For each column: demand − load. */
  residual: F64;
  /** Room for a change of each column's price. */
  columnShift: F64;
  /** Σ|marginal error| relative to the core's mass scale, and the rows' part of it. */
  error: f64 = Infinity;
  rowError: f64 = 0;
  /** Counts the changes to the list. */
  edition: i32 = 0;

  private room: i32 = 0;
  private amending: bool = false;
  /** How closely lines are balanced: while the error is large, the last digits are not worth a pass. */
  private precision: f64 = LINE_PRECISION;
  /** The same for a row that takes one more step unchecked, which about squares it. */
  private roughness: f64 = 0;
  /** How far each row's price is below what it would be, had the last move opened no route. */
  private rowFall: F64;
  /** Two entries a column: its load, and how fast that grows with its price. */
  private columnSums: F64;
  private lineGain: F64;
  private lineWeight: F64;
  private lineCapacity: F64;

  constructor(public candidates: Candidates) {
    const core = candidates.core;
    this.core = core;
    const floor = new Floor(core);
    this.floor = floor;
    this.held = new HeldRoutes(candidates, floor);
    this.residual = F64.allocate(core.columns);
    this.columnShift = F64.allocate(core.columns);
    this.rowFall = F64.filled(core.rows, 0);
    this.columnSums = F64.allocate(2 * core.columns);
    this.lineGain = F64.allocate(core.rows);
    this.lineWeight = F64.allocate(core.rows);
    this.lineCapacity = F64.allocate(core.routes.bounded ? core.rows : 0);
  }

  /** Takes up a list whose flows are to stay as they are, until `Newton.followFloor` moves the prices to suit them. */
  adopt(): void {
    const list = this.candidates.list;
    const residual = this.residual;
    this.findGains();
    list.findLack(this.core.demand, residual);
    this.error = 0;
    for (let j = 0; j < list.columns; j++) this.error += abs(residual[j]) / this.core.massScale;
  }

  private findGains(): void {
    const core = this.core;
    const list = this.candidates.list;
    this.edition++;
    if (list.count > this.room) {
      this.room = list.room;
      this.gain = F64.allocate(list.room);
      this.weight = F64.allocate(list.room);
    }
    for (let turn = 0; turn < core.rows; turn++) {
      const row = this.candidates.order[turn];
      const first = list.start[row];
      list.findGains(first, list.start[row + 1] - first, core.rowPrice[row], core.columnPrice, this.gain.from(first));
    }
  }

  /** Takes up a new candidate list. */
  load(): void {
    this.findGains();
    if (this.anchored) this.pull();
    this.weigh();
    this.columnShift.fill(this.core.columns, 0);
    if (this.error < Infinity) this.lowerFlooded();
    this.move(this.columnShift, 1);
  }

  /** One column priced too high attracts every row, and balancing the rows first would spoil all their prices. */
  private lowerFlooded(): void {
    const candidates = this.candidates;
    const columns = this.core.columns;
    const flood = FLOOD + <i32>((4.0 * candidates.gaining) / columns);
    for (let j = 0, flooded = 0; j < columns; j++) {
      const routes = candidates.columnStart[j + 1] - candidates.columnStart[j];
      if (candidates.gainingInto[j] < max(<f64>flood, SLIGHT_SHARE * routes)) continue;
      if (flooded++ == 0) candidates.indexGaining(flood);
      this.columnShift[j] = min(0, this.exactColumnShift(j));
    }
  }

  /** Changes gains and weights, but leaves the flows as they were. If `anchored`, they become the anchors. */
  setFloor(level: f64, anchored: bool): void {
    const list = this.candidates.list;
    const core = this.core;
    const floor = this.floor;
    const before = this.anchored ? floor.level : 0;
    const after = anchored ? level : 0;
    floor.level = level;
    this.anchored = anchored;
    if (before == 0 && after == 0) return this.weigh();
    list.addAnchors();
    if (before == 0) list.anchor.fill(list.count, 0);
    const gain = this.gain;
    const weight = this.weight;
    const anchor = list.anchor;
    for (let turn = 0; turn < list.rows; turn++) {
      const row = this.candidates.order[turn];
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const factor = floor.factorAt(row, list.column[k]);
        const congestion = list.congestion[k];
        const oldPull = Lanes.max(0, before * factor - congestion) * anchor[k];
        // A tiny column may be far off its mass, and its high floor would turn that into a huge gain.
        anchor[k] = Lanes.min(list.flow[k], core.demand[list.column[k]]);
        gain[k] = gain[k] + 2 * (Lanes.max(0, after * factor - congestion) * anchor[k] - oldPull);
        weight[k] = 0.5 / Lanes.max(congestion, level * factor);
      }
    }
  }

  /** Drops the idle candidates that are beyond their margins, but for those of a column that has nothing else. */
  prune(): void {
    const candidates = this.candidates;
    const list = candidates.list;
    const gain = this.gain;
    const weight = this.weight;
    let kept = 0;
    for (let row = 0, k = 0; row < list.rows; row++) {
      const rowMargin = candidates.rowMargin[row];
      for (const end = list.start[row + 1]; k < end; k++) {
        const column = list.column[k];
        const near = gain[k] + rowMargin + candidates.columnMargin[column] >= 0;
        const keep = i32(near) | i32(list.flow[k] > 0) | i32(this.columnSums[2 * column] == 0);
        list.copyRoute(kept, list, k);
        gain[kept] = gain[k];
        weight[kept] = weight[k];
        kept += keep;
      }
      list.start[row + 1] = kept;
    }
    list.count = kept;
    this.edition++;
    candidates.countColumns();
  }

  /** Adds 2 × (floor − congestion) × anchor to the raised routes' gains. */
  private pull(): void {
    const list = this.candidates.list;
    for (let turn = 0; turn < list.rows; turn++) {
      const row = this.candidates.order[turn];
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const raised = Lanes.max(0, this.floor.at(row, list.column[k]) - list.congestion[k]);
        this.gain[k] = this.gain[k] + 2 * raised * list.anchor[k];
      }
    }
  }

  private weigh(): void {
    const list = this.candidates.list;
    if (!this.floor.raisesAny) return this.floor.weigh(0, list, 0, list.count, this.weight);
    for (let turn = 0; turn < list.rows; turn++) {
      const row = this.candidates.order[turn];
      const first = list.start[row];
      this.floor.weigh(row, list, first, list.start[row + 1] - first, this.weight.from(first));
    }
  }

  /** Whether the route's flow answers to its gain. */
  @inline isFree(route: i32): bool {
    const list = this.candidates.list;
    return bool(i32(list.flow[route] > 0) & i32(list.flow[route] < list.capacityOf(route)));
  }

  /** Nudges an empty or full route off its bound, by too little to matter. */
  setFree(route: i32): void {
    const flow = this.candidates.list.flow;
    flow[route] = flow[route] > 0 ? flow[route] * (1 - f64.EPSILON) : 1e-300;
  }

  /** Adds to the prices of the rows, then the columns, in a way that changes no flow. */
  shiftPrices(shift: F64): void {
    const core = this.core;
    const list = this.candidates.list;
    const gain = this.gain;
    const columnShift = shift.from(core.rows);
    for (let j = 0; j < core.columns; j++) core.prices.raiseColumn(j, columnShift[j]);
    for (let turn = 0; turn < core.rows; turn++) {
      const row = this.candidates.order[turn];
      const rowShift = shift[row];
      core.prices.raiseRow(row, rowShift);
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        gain[k] = gain[k] + (rowShift + columnShift[list.column[k]]);
      }
    }
  }

  /** Adds `step` × `direction` to the column prices, and balances the rows again. One that `amends` the last counts as part of it. */
  move(direction: F64, step: f64, amends: bool = false): void {
    this.amending = amends;
    const core = this.core;
    const shift = this.columnShift;
    for (let j = 0; j < core.columns; j++) {
      shift[j] = step * direction[j];
      core.prices.raiseColumn(j, shift[j]);
    }
    for (let j = 0; j < core.columns; j++) this.columnSums.setPair(2 * j, this.held.load.single(j));
    this.precision = max(LINE_PRECISION, 0.01 * min(0.1, this.error) * min(0.1, this.error));
    let rowError: f64 = 0;
    this.roughness = max(LINE_PRECISION, min(0.05, this.error));
    const order = this.candidates.order;
    if (this.candidates.list.bounded)
      for (let turn = 0; turn < core.rows; turn++) rowError += this.balanceBoundedRow(order[turn]);
    else for (let turn = 0; turn < core.rows; turn++) rowError += this.balanceRow(order[turn]);
    let error = rowError;
    for (let j = 0; j < core.columns; j++) {
      this.residual[j] = core.demand[j] - this.columnSums[2 * j];
      error += abs(this.residual[j]);
    }
    this.rowError = rowError / core.massScale;
    this.error = error / core.massScale;
  }

  /**
   * One round of coordinate ascent: sets each column's price, then each row's. Unless `exact`, a column that is nearly
   * right takes one Newton step, which needs no pass over its routes.
   */
  sweep(exact: bool, relaxation: f64 = 1): void {
    const core = this.core;
    const candidates = this.candidates;
    for (let j = 0; j < core.columns; j++) {
      const held = this.held.load[j];
      const load = this.columnSums[2 * j] - held;
      const slope = this.columnSums[2 * j + 1];
      const ratio = (core.demand[j] - held) / load;
      const crowded = candidates.columnStart[j + 1] - candidates.columnStart[j] > CROWDED;
      const near = crowded ? NEAR_IF_CROWDED : NEAR;
      // With gains spread evenly, the load grows as the square of the price.
      const estimable = !exact && slope > 0 && ratio < near && ratio * near > 1;
      if (!estimable) candidates.indexColumns();
      const shift = estimable ? (2 * this.residual[j]) / (slope * (1 + sqrt(ratio))) : this.exactColumnShift(j);
      // Beyond its margin, a column would meet routes that are not on the list. One with no flow must go further.
      this.columnShift[j] = exact || load == 0 ? shift : min(shift, 2 * candidates.columnMargin[j]);
    }
    this.move(this.columnShift, relaxation);
  }

  /** The sum of the weights of a column's free routes. */
  @inline slopeOf(column: i32): f64 {
    return this.columnSums[2 * column + 1];
  }

  /** The column must be indexed. If `unfallen`, the rows' prices are taken as if they had not fallen. */
  exactColumnShift(column: i32, unfallen: bool = false): f64 {
    const candidates = this.candidates;
    const routes = candidates.columnRoute.from(candidates.columnStart[column]);
    const count = candidates.columnStart[column + 1] - candidates.columnStart[column];
    const gain = this.gain;
    const weight = this.weight;
    const lineGain = this.lineGain;
    const lineWeight = this.lineWeight;
    for (let k = 0; k < count; k++) {
      lineGain[k] = gain[routes[k]];
      lineWeight[k] = weight[routes[k]];
    }
    const rows = candidates.columnRow.from(candidates.columnStart[column]);
    if (unfallen) for (let k = 0; k < count; k++) lineGain[k] = lineGain[k] + this.rowFall[rows[k]];
    const mass = this.core.demand[column] - this.held.load[column];
    const tolerance = this.precision * min(this.core.demand[column], this.core.massScale);
    if (!candidates.list.bounded) return balanceLine(lineGain, lineWeight, count, mass, tolerance);
    for (let k = 0; k < count; k++) this.lineCapacity[k] = candidates.list.capacity[routes[k]];
    return balanceBoundedLine(lineGain, lineWeight, this.lineCapacity, count, mass, tolerance);
  }

  @inline private raiseRow(row: i32, shift: f64, guess: f64): void {
    this.core.prices.raiseRow(row, shift);
    this.rowFall[row] = (this.amending ? this.rowFall[row] : guess) - shift;
  }

  /** For a row that has only this route. */
  @inline private sendAll(row: i32, route: i32): void {
    const list = this.candidates.list;
    const column = list.column[route];
    const mass = this.core.supply[row];
    const gain = mass / this.weight[route];
    this.core.prices.raiseRow(row, gain - this.gain[route] - this.columnShift[column]);
    this.gain[route] = gain;
    this.rowFall[row] = 0;
    list.flow[route] = mass;
    this.columnSums.addToTwin(column, f64x2(mass, this.weight[route]));
  }

  /** Returns what the row still misses its mass by. */
  @inline private balanceRow(row: i32): f64 {
    const list = this.candidates.list;
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    if (count == 1) {
      this.sendAll(row, first);
      return 0;
    }
    const column = list.column.from(first);
    const gain = this.gain.from(first);
    const weight = this.weight.from(first);
    const mass = this.core.supply[row];
    const guess = Row.shift(column, gain, weight, count, this.columnShift, mass);
    let last = guess;
    let shift: f64 = 0;
    if (!Row.steady) {
      shift = balanceLine(gain, weight, count, mass, this.roughness * Lanes.min(mass, this.core.massScale), guess);
      // A step down cannot open a route, so the last needs no pass to check it.
      last = LastLine.missing < 0 ? LastLine.missing / LastLine.slope : 0;
    }
    this.raiseRow(row, shift + last, guess);
    return abs(mass - Row.send(column, gain, weight, list.flow.from(first), count, last, this.columnSums));
  }

  private balanceBoundedRow(row: i32): f64 {
    const list = this.candidates.list;
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    const column = list.column.from(first);
    const flow = list.flow.from(first);
    const gain = this.gain.from(first);
    const weight = this.weight.from(first);
    const capacity = list.capacity.from(first);
    const mass = this.core.supply[row] - this.held.sent[row];
    const guess = Row.shiftBounded(column, gain, weight, flow, capacity, count, this.columnShift, mass);
    const tolerance = this.precision * Lanes.min(this.core.supply[row], this.core.massScale);
    const shift = balanceBoundedLine(gain, weight, capacity, count, mass, tolerance, guess);
    this.raiseRow(row, shift, guess);
    Row.sendBounded(column, gain, weight, flow, capacity, count, this.columnSums);
    return abs(LastLine.missing);
  }
}
