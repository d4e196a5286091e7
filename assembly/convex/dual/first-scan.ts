import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { splitAtRank } from "../../numeric/order";
import { Core } from "../../problem/core";
import { Candidates } from "../../routes/candidates";
import { ListedColumns } from "../../routes/listed";
import { PointRoutes } from "../../routes/points";
import { FEW_COLUMNS, LEAST_SPREAD, MOST_FLOOR_RATIO } from "../tuning";
import { Floor } from "./floor";
import { balanceBoundedLine, balanceLine, LastLine } from "./line";

/** A row is balanced to within this share of its mass; more closely if full routes may hide the rest. */
const ROUGH = 0.03;
const PRECISION = 1e-3;
const MOST_LOOKS = 6;
const ALL_ROUTES = 1e300;

/**
 * Between many points, one floor spreads long trips over hundreds of routes, and leaves other rows too few for Newton's
 * method to find its way. Where slack takes up the imbalance, it finds it anyway.
 */
function spreadsUnevenly(core: Core): bool {
  if (!(core.routes instanceof PointRoutes) || core.isTall || core.columns <= 1000) return false;
  return changetype<PointRoutes>(core.routes).hasTree;
}

/**
 * Fills an empty list while it balances each row over all its routes. How far a row must reach for enough routes varies
 * by decades with its mass, congestion and capacities, so no one margin would do.
 */
@final
export class FirstScan {
  private gain: F64;
  private weight: F64;
  private offer: F64;
  private key: F64;
  private item: I32;
  private none: ListedColumns;
  /** The mean gain of the free routes of the row in hand, by weight. */
  private depth: f64 = 0;

  constructor(
    private candidates: Candidates,
    private floor: Floor,
  ) {
    const columns = candidates.core.columns;
    this.gain = F64.allocate(columns);
    this.weight = F64.allocate(columns);
    this.offer = F64.allocate(columns);
    this.key = F64.allocate(columns);
    this.item = I32.allocate(columns);
    this.none = new ListedColumns(columns);
  }

  /** The margins must be set, and each row's price is expected to rise by about `rise`. */
  fill(rise: f64): void {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    for (let j = 0; j < core.columns; j++) {
      this.offer[j] = core.demand[j] > 0 ? core.columnPrice[j] + candidates.columnMargin[j] : -Infinity;
    }
    core.routes.priceColumns(this.offer);
    const spreads = spreadsUnevenly(core);
    // How far a row must reach to fill its routes is hard to guess.
    const leastReach = list.bounded && core.isTall && core.columns <= FEW_COLUMNS ? ALL_ROUTES : 0;
    for (let row = 0; row < core.rows; row++) {
      if (core.supply[row] > 0 && candidates.run.hasTimeFor(row)) {
        const reach = spreads ? this.spread(row) : leastReach;
        const risen = this.scanRow(row, max(reach, 1.3 * rise));
        // A running median, which a few huge rows cannot sway.
        rise *= risen > rise ? 1.1 : 0.95;
      }
      list.start[row + 1] = list.count;
    }
    candidates.countColumns();
    candidates.run.scans++;
  }

  /** Raises the row's floor if it would otherwise use too few routes. Returns how far its price must rise to use enough. */
  private spread(row: i32): f64 {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const first = list.count;
    core.routes.appendUnlisted(row, Infinity, LEAST_SPREAD, this.none, list);
    if (core.rowMultiplicity.exists) core.bundle(row, list, first);
    const end = list.count;
    list.count = first;
    let last = -Infinity;
    for (let k = first; k < end; k++) last = Lanes.max(last, list.cost[k] - core.columnPrice[list.column[k]]);
    let flow: f64 = 0;
    for (let k = first; k < end; k++) {
      const column = list.column[k];
      const congestion = Lanes.max(list.congestion[k], this.floor.at(row, column));
      flow += (last - list.cost[k] + core.columnPrice[column]) / (2 * congestion);
    }
    const needed = flow / core.supply[row];
    if (!(needed > 1)) return 0;
    const multiple = min(MOST_FLOOR_RATIO, needed);
    this.floor.raiseRow(row, list.column[first], multiple);
    return ((last - core.rowPrice[row]) * multiple) / needed;
  }

  /** Returns how far the row's price rose. */
  private scanRow(row: i32, reach: f64): f64 {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const first = list.count;
    const margin = candidates.rowMargin[row];
    let wanted =
      row < core.innerRows ? Lanes.min(candidates.shareOfRoom(row), candidates.quota * core.sizeOf(row)) : Infinity;
    let rise: f64;
    for (let look = 1; ; look++) {
      list.count = first;
      const threshold = core.rowPrice[row] + reach + margin;
      core.routes.appendUnlisted(row, threshold, <i32>Lanes.min(wanted, core.columns), this.none, list);
      if (core.rowMultiplicity.exists) core.bundle(row, list, first);
      // A price set on too few routes is too high, so a second look from there finds all that matter.
      rise = this.balance(row, first, reach / 1.3);
      if (rise <= reach + 0.5 * margin || look == MOST_LOOKS) break;
      if (rise == Infinity) wanted *= 4;
      reach = look == MOST_LOOKS - 1 ? rise : Lanes.min(rise, 4 * look * look * (reach + margin));
    }
    if (rise == Infinity) return 0;
    core.prices.raiseRow(row, rise);
    candidates.rowMargin[row] = Lanes.max(margin, 0.25 * this.depth);
    this.keepWithin(first, core.rowPrice[row] + candidates.rowMargin[row]);
    return rise;
  }

  /** Drops the row's routes that neither gain nor pass the threshold. */
  private keepWithin(first: i32, threshold: f64): void {
    const list = this.candidates.list;
    const column = list.column.from(first);
    const cost = list.cost.from(first);
    const congestion = list.congestion.from(first);
    const capacity = list.bounded ? list.capacity.from(first) : F64.none();
    const offer = this.offer;
    const gain = this.gain;
    let kept = 0;
    for (let k = 0, count = list.count - first; k < count; k++) {
      const own = cost[k];
      const to = column[k];
      column[kept] = to;
      cost[kept] = own;
      congestion[kept] = congestion[k];
      if (capacity.exists) capacity[kept] = capacity[k];
      kept += i32(own - offer[to] <= threshold) | i32(gain[k] >= 0);
    }
    list.count = first + kept;
  }

  /** The rise of the row's price at which its routes from `first` on carry its mass; ∞ if they cannot. */
  private balance(row: i32, first: i32, guess: f64): f64 {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const count = list.count - first;
    const mass = core.supply[row];
    const gain = this.gain;
    const weight = this.weight;
    if (count == 0) return Infinity;
    list.findGains(first, count, core.rowPrice[row], core.columnPrice, gain);
    this.floor.weigh(row, list, first, count, weight);
    if (list.bounded) return this.balanceBounded(list.capacity.from(first), count, mass);
    const rise = balanceLine(gain, weight, count, mass, ROUGH * mass, guess);
    this.depth = mass / LastLine.slope;
    return rise;
  }

  /** The rise at which this share of the routes gain. Steps from further off would cross many flats. */
  private riseToFill(count: i32, share: f64): f64 {
    const key = this.key;
    const rank = <i32>min(<f64>count - 1, share * count);
    for (let k = 0; k < count; k++) key[k] = -this.gain[k];
    splitAtRank(key, this.item, 0, count, rank);
    let rise = Infinity;
    for (let k = rank; k < count; k++) rise = Lanes.min(rise, key[k]);
    return rise;
  }

  private balanceBounded(capacity: F64, count: i32, mass: f64): f64 {
    const gain = this.gain;
    const weight = this.weight;
    let room: f64 = 0;
    for (let k = 0; k < count; k++) room += capacity[k];
    if (room < (1 - PRECISION) * mass) return Infinity;
    const guess = this.riseToFill(count, mass / room);
    const rise = balanceBoundedLine(gain, weight, capacity, count, mass, PRECISION * mass, guess);
    let flows: f64 = 0;
    for (let k = 0; k < count; k++) {
      const flow = weight[k] * gain[k];
      flows += f64(i32(flow > 0) & i32(flow < capacity[k])) * flow;
    }
    this.depth = LastLine.slope > 0 ? flows / LastLine.slope : 0;
    return rise;
  }
}
