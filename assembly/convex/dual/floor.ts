import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";

/** Routes that can carry between these multiples of the typical mass all have the same floor. */
const SMALL = 1.0 / 16;
const LARGE: f64 = 2;
/** With no limit, a line whose candidates all lead to tinier lines would need a price without limit too. */
const GREATEST_FACTOR: f64 = 100;

function inverted(multiplicity: F64, count: i32): F64 {
  const share = F64.filled(count, 1);
  if (multiplicity.exists) for (let k = 0; k < count; k++) share[k] = 1 / multiplicity[k];
  return share;
}

/**
 * The congestion that routes are raised to during continuation. It is higher on the routes of tiny lines and lower
 * between huge ones, so that gains stay of one size whatever the masses.
 */
@final
export class Floor {
  level: f64 = 0;
  /** At this level or below, no route is raised. */
  harmless: f64;
  private rowFactor: F64;
  private columnFactor: F64;
  /** In a sample, one route stands for many side by side, and has that share of their floor. */
  private rowShare: F64;
  private columnShare: F64;
  private greatestFactor: f64 = 0;

  constructor(core: Core) {
    this.rowFactor = F64.allocate(core.rows);
    this.columnFactor = F64.allocate(core.columns);
    this.rowShare = inverted(core.rowMultiplicity, core.rows);
    this.columnShare = inverted(core.columnMultiplicity, core.columns);
    this.harmless = 0;
    this.setFactors(this.rowFactor, core.supply, core.rowMultiplicity, core.rows, core.typicalMass);
    this.setFactors(this.columnFactor, core.demand, core.columnMultiplicity, core.columns, core.typicalMass);
    this.harmless = core.leastCongestion / this.greatestFactor;
  }

  get raisesAny(): bool {
    return this.level > this.harmless;
  }

  @inline at(row: i32, column: i32): f64 {
    return this.level * this.factorAt(row, column);
  }

  @inline factorAt(row: i32, column: i32): f64 {
    return Lanes.max(this.rowFactor[row], this.columnFactor[column]) * this.rowShare[row] * this.columnShare[column];
  }

  /** Writes 1 / 2a, with a raised to the floor, for `count` routes of a row from `first` on. */
  weigh(row: i32, list: RouteList, first: i32, count: i32, weight: F64): void {
    const column = list.column.from(first);
    const congestion = list.congestion.from(first);
    const half = f64x2.splat(0.5);
    if (count & 1) weight[0] = 0.5 / Lanes.max(congestion[0], this.raisesAny ? this.at(row, column[0]) : 0);
    if (!this.raisesAny) {
      for (let k = count & 1; k < count; k += 2) weight.setPair(k, f64x2.div(half, congestion.pair(k)));
      return;
    }
    const columnFactor = this.columnFactor;
    const columnShare = this.columnShare;
    const rowFactor = this.rowFactor.both(row);
    const level = f64x2.splat(this.level * this.rowShare[row]);
    for (let k = count & 1; k < count; k += 2) {
      const columns = column.from(k);
      const factor = f64x2.mul(f64x2.pmax(rowFactor, columnFactor.gather(columns)), columnShare.gather(columns));
      weight.setPair(k, f64x2.div(half, f64x2.pmax(congestion.pair(k), f64x2.mul(level, factor))));
    }
  }

  /** Multiplies the floor of a row's routes, as judged by the one to `column`. */
  raiseRow(row: i32, column: i32, multiple: f64): void {
    const factor = multiple * Lanes.max(this.rowFactor[row], this.columnFactor[column]);
    this.rowFactor[row] = factor;
    if (factor <= this.greatestFactor) return;
    this.harmless *= this.greatestFactor / factor;
    this.greatestFactor = factor;
  }

  private setFactors(factor: F64, mass: F64, multiplicity: F64, count: i32, typicalMass: f64): void {
    for (let k = 0; k < count; k++) {
      const size = (multiplicity.exists ? mass[k] / multiplicity[k] : mass[k]) / typicalMass;
      factor[k] = size > LARGE ? LARGE / size : size < SMALL ? min(GREATEST_FACTOR, SMALL / size) : 1;
      if (size > 0) this.greatestFactor = Lanes.max(this.greatestFactor, factor[k]);
    }
  }
}
