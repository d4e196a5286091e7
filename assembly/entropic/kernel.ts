import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Core } from "../problem/core";
import { RouteList } from "../routes/list";
import { Run } from "../run";
import { exponentials, ln, logarithms } from "./elementary";

/** Routes are kept down to this share of the goal, so that prices can drift a little before the kernel is rebuilt. */
const HEADROOM = 0.05;

function gatherSum(weight: F64, column: I32, count: i32, scaling: F64): f64 {
  let even: f64 = 0;
  let odd: f64 = 0;
  let k = 0;
  for (; k + 1 < count; k += 2) {
    even += weight[k] * scaling[column[k]];
    odd += weight[k + 1] * scaling[column[k + 1]];
  }
  return k < count ? even + odd + weight[k] * scaling[column[k]] : even + odd;
}

/**
 * The plan as a function of the column prices, every row being in balance: πᵢⱼ = μᵢ Kᵢⱼ vⱼ / Σⱼ Kᵢⱼ vⱼ.
 * K = exp((ξ + λ − c) / ε) at the core's prices, where each row's largest entry is 1, and holds only the routes that
 * matter. v = exp(drift) carries what the prices have moved since, in units of ε. Masses are shares of the total.
 */
@final
export class Kernel {
  /** `flow` holds K. */
  list: RouteList;
  /** ε: the entropy weight of the present stage. */
  blur: f64 = 0;
  /** The marginal error that the present stage aims at. */
  goal: f64 = 0;
  /** The first largest column, whose price stays 0. */
  anchor: i32 = 0;
  share: F64;
  drift: F64;
  scaling: F64;
  /** Σⱼ Kᵢⱼ vⱼ. */
  rowSum: F64;
  load: F64;
  /** share − load, which is the dual's gradient, and its sum of magnitudes. */
  residual: F64;
  error: f64 = 0;
  /** The routes that were left out would carry no more than this. */
  leak: f64 = 0;
  /** A route is left out when Kᵢⱼ is below this times the column's share. */
  private cutoff: f64 = 0;
  logShare: F64;
  private offer: F64;

  constructor(
    public core: Core,
    public run: Run,
    routes: i32,
  ) {
    const columns = core.columns;
    this.list = new RouteList(core.rows, columns, false);
    this.share = F64.allocate(columns);
    this.drift = F64.filled(columns, 0);
    this.scaling = F64.allocate(columns);
    this.rowSum = F64.allocate(core.rows);
    this.load = F64.allocate(columns);
    this.residual = F64.allocate(columns);
    this.logShare = F64.allocate(columns);
    this.offer = F64.allocate(columns);
    // Untouched memory is free, whereas growing would copy.
    this.list.grow(routes);
    for (let j = 0; j < columns; j++) {
      this.share[j] = core.demand[j] > 0 ? core.demand[j] / core.massScale : 0;
      if (core.demand[j] > core.demand[this.anchor]) this.anchor = j;
    }
    logarithms(this.share, columns, this.logShare);
  }

  /** Moves the drift into the core's column prices, and these from the present ε to another. */
  absorb(blur: f64): void {
    const price = this.core.columnPrice;
    const columns = this.core.columns;
    // The part of a price that only reflects the column's size is in proportion to ε.
    for (let j = 0; j < columns; j++) {
      price[j] = price[j] + (this.blur * this.drift[j] + (blur - this.blur) * this.logShare[j]);
      this.drift[j] = 0;
    }
    const origin = price[this.anchor];
    if (isFinite(origin)) for (let j = 0; j < columns; j++) price[j] = price[j] - origin;
    this.blur = blur;
  }

  /** Builds the kernel afresh at the present prices. */
  rebuild(blur: f64): void {
    const core = this.core;
    const list = this.list;
    const price = core.columnPrice;
    this.absorb(blur);
    core.fitRowPrices();
    for (let j = 0; j < core.columns; j++) this.offer[j] = price[j] - blur * this.logShare[j];
    core.routes.priceColumns(this.offer);
    this.cutoff = HEADROOM * this.goal;
    const reach = -blur * ln(this.cutoff);
    const sharpness = 1 / blur;
    list.count = 0;
    for (let row = 0; row < core.rows; row++) {
      const best = core.rowPrice[row];
      // The last term keeps the best route where rounding swallows the reach.
      if (best > -Infinity) core.routes.appendRow(row, best + reach + 3e-16 * abs(best), list);
      const flow = list.flow;
      const cost = list.cost;
      const column = list.column;
      for (let k = list.start[row], end = list.count; k < end; k++) {
        flow[k] = (best - (cost[k] - price[column[k]])) * sharpness;
      }
      list.start[row + 1] = list.count;
    }
    exponentials(list.flow, list.count, list.flow);
    this.run.scans++;
    this.balance();
  }

  /** Moves the prices by `length` × `direction`, in units of ε. */
  move(direction: F64, length: f64): void {
    const drift = this.drift;
    const origin = direction[this.anchor];
    let low: f64 = 0;
    let high: f64 = 0;
    for (let j = 0; j < this.core.columns; j++) {
      if (this.share[j] > 0) drift[j] = drift[j] + length * (direction[j] - origin);
      low = Lanes.min(low, drift[j]);
      high = Lanes.max(high, drift[j]);
    }
    // Within this spread, no route that was left out can have become the best of its row.
    if (high - low < -ln(this.cutoff)) {
      this.balance();
      if (this.leak <= max(this.goal, 0.03 * this.error)) return;
    }
    this.rebuild(this.blur);
  }

  /** Scales each row to its mass and adds up the columns, in one pass over the kernel. */
  private balance(): void {
    const core = this.core;
    const list = this.list;
    const scaling = this.scaling;
    const load = this.load;
    exponentials(this.drift, core.columns, scaling);
    load.fill(core.columns, 0);
    let rowScalings: f64 = 0;
    for (let row = 0; row < core.rows; row++) {
      const first = list.start[row];
      const count = list.start[row + 1] - first;
      const weight = list.flow.from(first);
      const column = list.column.from(first);
      const sum = count > 0 ? gatherSum(weight, column, count, scaling) : 1;
      this.rowSum[row] = sum;
      if (count == 0) continue;
      const rowScaling = core.supply[row] / core.massScale / sum;
      rowScalings += rowScaling;
      for (let k = 0; k < count; k++) load[column[k]] = load[column[k]] + rowScaling * weight[k];
    }
    let error: f64 = 0;
    let columnScalings: f64 = 0;
    for (let j = 0; j < core.columns; j++) {
      load[j] = load[j] * scaling[j];
      this.residual[j] = this.share[j] - load[j];
      error += abs(this.residual[j]);
      columnScalings += this.share[j] * scaling[j];
    }
    this.error = error;
    this.leak = this.cutoff * rowScalings * columnScalings;
  }
}
