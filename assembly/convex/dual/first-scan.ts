import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { Candidates } from "../../routes/candidates";
import { ListedColumns } from "../../routes/listed";
import { PointRoutes } from "../../routes/points";
import { LEAST_SPREAD, MOST_ROW_RAISE } from "../tuning";
import { Floor } from "./floor";
import { balanceBoundedLine, balanceLine } from "./line";

/** A row is balanced to within this share of its mass. */
const PRECISION = 1e-3;
const MOST_LOOKS = 6;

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
    for (let row = 0; row < core.rows; row++) {
      if (core.supply[row] > 0 && candidates.hasTimeFor(row)) {
        const reach = spreads ? this.spread(row) : 0;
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
    const multiple = min(MOST_ROW_RAISE, needed);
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
    let wanted = row < core.innerRows ? candidates.quota * core.sizeOf(row) : Infinity;
    let rise: f64;
    for (let look = 1; ; look++) {
      list.count = first;
      const threshold = core.rowPrice[row] + reach + margin;
      core.routes.appendUnlisted(row, threshold, <i32>Lanes.min(wanted, core.columns), this.none, list);
      if (core.rowMultiplicity.exists) core.bundle(row, list, first);
      // A price set on too few routes is too high, so a second look from there finds all that matter.
      rise = this.balance(row, first);
      if (rise <= reach + 0.5 * margin || look == MOST_LOOKS) break;
      if (rise == Infinity) wanted *= 4;
      reach = look == MOST_LOOKS - 1 ? rise : Lanes.min(rise, 4 * look * look * (reach + margin));
    }
    if (rise == Infinity) return 0;
    core.rowPrice[row] = core.rowPrice[row] + rise;
    candidates.rowMargin[row] = Lanes.max(margin, 0.25 * this.depth);
    const threshold = core.rowPrice[row] + candidates.rowMargin[row];
    let kept = first;
    for (let k = first, end = list.count; k < end; k++) {
      const stays = i32(list.cost[k] - this.offer[list.column[k]] <= threshold) | i32(this.gain[k - first] >= 0);
      list.copyRoute(kept, list, k);
      kept += stays;
    }
    list.count = kept;
    return rise;
  }

  /** The rise of the row's price at which its routes from `first` on carry its mass; ∞ if they cannot. */
  private balance(row: i32, first: i32): f64 {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const count = list.count - first;
    const mass = core.supply[row];
    const price = core.rowPrice[row];
    const gain = this.gain;
    const weight = this.weight;
    const column = list.column.from(first);
    let room: f64 = 0;
    for (let k = 0; k < count; k++) {
      gain[k] = price - list.cost[first + k] + core.columnPrice[column[k]];
      weight[k] = 0.5 / Lanes.max(list.congestion[first + k], this.floor.at(row, column[k]));
      room += list.capacityOf(first + k);
    }
    if (room < (1 - PRECISION) * mass) return Infinity;
    const rise = list.bounded
      ? balanceBoundedLine(gain, weight, list.capacity.from(first), count, mass, PRECISION * mass)
      : balanceLine(gain, weight, count, mass, PRECISION * mass);
    let flows: f64 = 0;
    let weights: f64 = 0;
    for (let k = 0; k < count; k++) {
      const flow = weight[k] * gain[k];
      const free = f64(i32(flow > 0) & i32(flow < list.capacityOf(first + k)));
      flows += free * flow;
      weights += free * weight[k];
    }
    this.depth = weights > 0 ? flows / weights : 0;
    return rise;
  }
}
