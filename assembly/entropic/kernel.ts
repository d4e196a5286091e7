import { dot } from "../algebra/laplacian";
import { mark, rewind } from "../memory/arena";
import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Core } from "../problem/core";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { Run } from "../run";
import { exp, exponentials, ln, logarithms } from "./elementary";
import { gather, scatter } from "./gather";
import { capColumnPrices, hasSlack, riseToSend } from "./slack";
import { Truncation } from "./truncation";

/** Once prices have drifted off a kernel, the next is cut at this share of the goal, so that it lasts longer. */
const HEADROOM = 0.05;
/** Routes that are left out do no harm while they would carry less than this share of the error. */
const HARMLESS_LEAK = 0.03;

const LARGEST_EXPONENT = 600.0;

function sharesOf(mass: F64, count: i32, total: f64): F64 {
  const share = F64.allocate(count);
  for (let k = 0; k < count; k++) share[k] = mass[k] > 0 ? mass[k] / total : 0;
  return share;
}

/**
 * The plan as a function of the column prices, every row being in balance: πᵢⱼ = μᵢ Kᵢⱼ vⱼ / Σⱼ Kᵢⱼ vⱼ.
 * K = exp((ξ + λ − c) / ε) at the core's prices, where each row's largest entry is 1, and holds only the routes that
 * matter. v = exp(drift) carries what the prices have moved since, in units of ε. Masses are shares of the total.
 * Where people may stay unserved, a row's factor 1 / Σⱼ Kᵢⱼ vⱼ has a ceiling, at which the row sends less than μᵢ.
 */
@final
export class Kernel {
  /** `flow` holds K. */
  list: RouteList;
  /** ε: the entropy weight of the present stage. */
  blur: f64 = 0;
  /** The marginal error that the present stage aims at. */
  goal: f64 = 0;
  /** The first largest column, whose price stays 0 unless there is slack. */
  private anchor: i32 = 0;
  /** ν, the logarithm of its share of all seats, and μ. */
  share: F64;
  logShare: F64;
  rowShare: F64;
  drift: F64;
  scaling: F64;
  /** 1 / Σⱼ Kᵢⱼ vⱼ, or 0 for a row with no route. */
  inverseSum: F64;
  /** The most that a row's factor may be. */
  private ceiling: F64;
  private allSeats: f64 = 0;
  load: F64;
  /** share − load, which is the dual's gradient, and its sum of magnitudes as far as prices may follow it. */
  residual: F64;
  error: f64 = 0;
  /** In any row, the routes that are left out would add no more than this to Σⱼ Kᵢⱼ vⱼ. */
  omitted: f64 = 0;
  /** A route is left out when Kᵢⱼ is below this times the column's share. */
  private cutoff: f64 = 0;
  private truncation: Truncation;
  /** Σᵢ μᵢ / Σⱼ Kᵢⱼ vⱼ. */
  private rowScalings: f64 = 0;

  constructor(
    public model: Model,
    public core: Core,
    public run: Run,
    routes: i32,
  ) {
    const columns = core.columns;
    this.list = new RouteList(core.rows, columns, false);
    this.share = sharesOf(core.demand, columns, core.massScale);
    this.drift = F64.filled(columns, 0);
    this.scaling = F64.allocate(columns);
    this.inverseSum = F64.allocate(core.rows);
    this.ceiling = F64.filled(core.rows, Infinity);
    this.rowShare = sharesOf(core.supply, core.rows, core.massScale);
    this.load = F64.allocate(columns);
    this.residual = F64.allocate(columns);
    this.logShare = F64.allocate(columns);
    this.truncation = new Truncation(core);
    // Untouched memory is free, whereas growing would copy.
    this.list.grow(routes + 4);
    for (let j = 0; j < columns; j++) if (core.demand[j] > core.demand[this.anchor]) this.anchor = j;
    for (let j = 0; j < columns; j++) this.allSeats += this.share[j];
    if (!model.columns.atMost || this.allSeats == 0) this.allSeats = 1;
    logarithms(sharesOf(this.share, columns, this.allSeats), columns, this.logShare);
  }

  /** A row's flows are its mass times this times Kᵢⱼ vⱼ. */
  @inline factorOf(row: i32): f64 {
    return Lanes.min(this.inverseSum[row], this.ceiling[row]);
  }

  /** Whether the row leaves people unserved, so that its flows follow their columns' prices one by one. */
  @inline isCapped(row: i32): bool {
    return this.inverseSum[row] > this.ceiling[row];
  }

  /** How far the column's price may still rise, in units of ε. */
  @inline roomOf(column: i32): f64 {
    if (!this.model.columns.atMost) return Infinity;
    return this.share[column] > 0 ? max(0, -this.core.columnPrice[column] / this.blur - this.drift[column]) : 0;
  }

  /** Whether the column would have seats to spare even at a price of 0, as far as its own slope tells. */
  @inline isHeld(column: i32): bool {
    return this.roomOf(column) * this.share[column] < this.residual[column];
  }

  /** The part of a price, in units of ε, that only reflects the column's size. */
  @inline sizeTermOf(column: i32): f64 {
    return this.model.columns.atMost ? 0 : this.logShare[column];
  }

  /** The row price above which a route that breaks even would leave people unserved; ∞ if they must be served. */
  priceCeilingOf(row: i32): f64 {
    const rows = this.model.rows;
    return rows.atMost && rows.mass[row] > 0 ? rows.idleCostOf(row) - this.blur * (1 + ln(rows.mass[row])) : Infinity;
  }

  /** ln K. It takes the place of the list's congestions, which this model lacks. */
  @inline get exponent(): F64 {
    return this.list.congestion;
  }

  /** Moves the drift into the core's column prices, and these from the present ε to another. */
  absorb(blur: f64): void {
    const prices = this.core.prices;
    const columns = this.core.columns;
    for (let j = 0; j < columns; j++) {
      prices.raiseColumn(j, this.blur * this.drift[j] + (blur - this.blur) * this.sizeTermOf(j));
      this.drift[j] = 0;
    }
    const origin = prices.column[this.anchor];
    if (hasSlack(this.model)) capColumnPrices(this.model, this.core);
    else if (isFinite(origin)) for (let j = 0; j < columns; j++) prices.raiseColumn(j, -origin);
    this.blur = blur;
  }

  /** Builds the kernel afresh at the present prices. */
  rebuild(blur: f64, cutoff: f64): void {
    const core = this.core;
    const list = this.list;
    const price = core.columnPrice;
    this.absorb(blur);
    core.prices.fitRows();
    for (let j = 0; j < core.columns; j++) this.truncation.offer[j] = price[j] - blur * this.logShare[j];
    this.truncation.takeOffers();
    this.cutoff = cutoff;
    const reach = -blur * ln(cutoff);
    const sharpness = 1 / blur;
    list.count = 0;
    for (let row = 0; row < core.rows; row++) {
      const best = core.rowPrice[row];
      // The last term keeps the best route where rounding swallows the reach.
      if (best > -Infinity) this.truncation.appendRow(row, best + reach + 3e-16 * abs(best), list);
      const exponent = this.exponent;
      const cost = list.cost;
      const column = list.column;
      for (let k = list.start[row], end = list.count; k < end; k++) {
        exponent[k] = (best - (cost[k] - price[column[k]])) * sharpness;
      }
      list.start[row + 1] = list.count;
    }
    exponentials(this.exponent, list.count, list.flow);
    this.run.scans++;
    this.setCeilings();
    this.balance();
  }

  /**
   * With slack, moves all prices of a fresh kernel together to where the rows send what the columns take. The dual is
   * flat that way for long stretches, which steps of a few ε would take long to cross.
   */
  level(): void {
    const core = this.core;
    const model = this.model;
    let rise = Infinity;
    if (model.rows.atMost) {
      const position = mark();
      const full = F64.allocate(core.rows);
      for (let row = 0; row < core.rows; row++) {
        const lack = (core.rowPrice[row] - this.priceCeilingOf(row)) / this.blur;
        full[row] = this.inverseSum[row] > 0 ? lack + ln(this.inverseSum[row]) : Infinity;
      }
      rise = this.blur * riseToSend(this.rowShare, full, core.rows, this.allSeats * (1 - 1e-14));
      rewind(position);
    }
    for (let j = 0; j < core.columns; j++) if (this.share[j] > 0) rise = min(rise, this.blur * this.roomOf(j));
    if (rise == 0 || !isFinite(rise)) return;
    for (let j = 0; j < core.columns; j++) core.prices.raiseColumn(j, rise);
    for (let row = 0; row < core.rows; row++) core.prices.raiseRow(row, -rise);
    this.setCeilings();
    this.balance();
  }

  private setCeilings(): void {
    const core = this.core;
    if (!this.model.rows.atMost) return;
    for (let row = 0; row < core.rows; row++) {
      const exponent = (this.priceCeilingOf(row) - core.rowPrice[row]) / this.blur;
      this.ceiling[row] = exponent < -LARGEST_EXPONENT ? 0 : exp(min(LARGEST_EXPONENT, exponent));
    }
  }

  /** Moves the prices by `length` × `direction`, in units of ε. */
  move(direction: F64, length: f64): void {
    const drift = this.drift;
    const origin = hasSlack(this.model) ? 0 : direction[this.anchor];
    let low: f64 = 0;
    let high: f64 = 0;
    for (let j = 0; j < this.core.columns; j++) {
      if (this.share[j] > 0) drift[j] = drift[j] + min(length * (direction[j] - origin), this.roomOf(j));
      low = Lanes.min(low, drift[j]);
      high = Lanes.max(high, drift[j]);
    }
    // Far past the kernel's depth, the pass would be wasted, and v could overflow.
    if (high - low < 3 - ln(this.cutoff)) {
      this.balance();
      if (this.omitted * this.rowScalings <= max(this.goal, HARMLESS_LEAK * this.error)) return;
    }
    this.rebuild(this.blur, HEADROOM * this.goal);
  }

  /**
   * One pass over the kernel, which serves both the loads and the Hessian. For `weighted` = v × x, it sets `product`
   * to Σᵢ πᵢⱼ x̄ᵢ / vⱼ, where x̄ᵢ is the mean of x over row i's flows. Given v itself, it balances the rows first.
   */
  spread(weighted: F64, product: F64): void {
    const core = this.core;
    const list = this.list;
    const balancing = weighted == this.scaling;
    product.fill(core.columns, 0);
    let rowScalings: f64 = 0;
    for (let row = 0; row < core.rows; row++) {
      const first = list.start[row];
      const count = list.start[row + 1] - first;
      const weight = list.flow.from(first);
      const column = list.column.from(first);
      const sum = gather(weight, column, count, weighted);
      if (balancing) this.inverseSum[row] = count > 0 ? 1 / sum : 0;
      const rowScaling = this.rowShare[row] * this.factorOf(row);
      rowScalings += rowScaling;
      if (!balancing && this.isCapped(row)) continue;
      scatter(weight, column, count, rowScaling * (sum * this.inverseSum[row]), product);
    }
    this.rowScalings = rowScalings;
  }

  /** Scales each row to its mass and adds up the columns. */
  private balance(): void {
    const columns = this.core.columns;
    const scaling = this.scaling;
    const load = this.load;
    exponentials(this.drift, columns, scaling);
    this.spread(scaling, load);
    let error: f64 = 0;
    for (let j = 0; j < columns; j++) {
      load[j] = load[j] * scaling[j];
      this.residual[j] = this.share[j] - load[j];
      error += this.isHeld(j) ? this.roomOf(j) * this.share[j] : abs(this.residual[j]);
    }
    this.error = error;
    this.omitted = (this.cutoff * dot(this.share, scaling, columns)) / this.allSeats;
  }
}
