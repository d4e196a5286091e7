import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { sortByKey } from "../../numeric/order";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { ListedColumns } from "../../routes/listed";
import { RouteSource } from "../../routes/source";
import { Run } from "../../run";
import { NEW_ARCS } from "../tuning";
import { Arcs } from "./arcs";
import { Basis } from "./basis";
import { batchOf } from "./pricing";
import { Segments } from "./segments";
import { NONE } from "./tree";

/** Routes tie if they are within this share of the margin, and about this many ties are counted at most. */
const TIE = 1e-6;
const MOST_TIES = 2e6;

/** The first basis, from any flows and prices. */
@final
export class Start {
  /** Each column's demand − load. */
  private lack: F64;
  /** The columns' prices by which a row ranks its routes. */
  private price: F64;
  private listed: ListedColumns;
  private found: RouteList;
  private key: F64;
  private item: I32;

  constructor(
    private core: Core,
    private run: Run,
    private routes: RouteSource,
    private arcs: Arcs,
    private segments: Segments,
  ) {
    this.lack = core.demand.resized(core.columns, core.columns);
    this.listed = new ListedColumns(core.columns);
    this.price = core.columnPrice;
    this.found = new RouteList(1, core.columns, core.routes.bounded);
    this.key = F64.allocate(core.columns);
    this.item = I32.allocate(core.columns);
  }

  /**
   * Makes each row sum, with routes within `margin` of breaking even, and hangs it from its best arc with room. Columns
   * hang from the root, with their imbalances. Prices that are `close` to the best leave no ties to break.
   */
  plant(basis: Basis, margin: f64, close: bool): void {
    const core = this.core;
    this.routes.countFirstPerson(this.segments.countsFirstPerson);
    const left = F64.allocate(core.rows);
    for (let row = 0; row < core.rows; row++) left[row] = this.trim(row);
    // Among ties, filling the columns that have room first leaves little to do.
    if (!close) this.price = this.placeUntied(left, TIE * margin);
    const openPrice = F64.allocate(core.columns);
    const batch = batchOf(core);
    for (let row = 0; row < core.rows; row++) {
      if (row % batch == 0) {
        for (let j = 0; j < core.columns; j++) openPrice[j] = this.price[j] - Lanes.infinityIf(this.lack[j] <= 0);
        this.routes.priceColumns(openPrice);
      }
      if (left[row] > 0) left[row] = this.search(row, left[row], margin, core.routesFor(row, NEW_ARCS), true);
    }
    this.price = core.columnPrice;
    this.routes.priceColumns(core.columnPrice);
    for (let row = 0; row < core.rows; row++) {
      let unsent = left[row] > 0 ? this.search(row, left[row], margin, core.routesFor(row, NEW_ARCS), false) : 0;
      if (unsent > 0) unsent = this.search(row, unsent, Infinity, core.isClassical ? 1 : core.columns, false);
      let best = NONE;
      for (let k = 0, count = this.rank(row); k < count; k++)
        if (best == NONE || this.key[k] < this.key[best]) best = k;
      if (best == NONE) basis.hangFromRoot(row, unsent);
      else basis.hangRow(row, this.item[best]);
    }
    for (let j = 0; j < core.columns; j++) basis.hangFromRoot(core.rows + j, -this.lack[j]);
  }

  /**
   * Sends what it can of each row that has just one route within `tie` of breaking even. Returns the columns' prices, each
   * lowered by less than that, and the more for the more mass that it takes or that ties on it: the other rows should go
   * where few can, and leave few columns unfilled.
   */
  private placeUntied(left: F64, tie: f64): F64 {
    const core = this.core;
    const price = core.demand.resized(core.columns, core.columns);
    const wanted = <i32>min(<f64>core.columns, 2 + MOST_TIES / core.rows);
    this.routes.priceColumns(core.columnPrice);
    for (let row = 0; row < core.rows; row++) {
      if (!(left[row] > 0)) continue;
      const found = this.findNew(row, tie, wanted);
      if (found.count == 1 && found.congestion[0] * this.arcs.congested == 0)
        left[row] = this.send(this.takeFound(row), left[row], true);
      else for (let k = 0; k < found.count; k++) price[found.column[k]] = price[found.column[k]] + left[row];
    }
    for (let j = 0; j < core.columns; j++)
      price[j] = core.columnPrice[j] - (tie * price[j]) / (price[j] + core.massScale);
    return price;
  }

  /** About `wanted` of the row's routes that are within `margin` of gaining, and not yet among its arcs. */
  private findNew(row: i32, margin: f64, wanted: i32): RouteList {
    const arcs = this.arcs;
    const found = this.found;
    this.listed.count = found.count = 0;
    for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) this.listed.add(arcs.at(arc).column);
    if (this.run.hasTimeFor(row) || !this.run.late)
      this.routes.appendUnlisted(row, this.core.rowPrice[row] + margin, wanted, this.listed, found);
    return found;
  }

  /** Cuts the row's flows down to its mass, and returns what it then has left to send. */
  private trim(row: i32): f64 {
    const arcs = this.arcs;
    let left = this.core.supply[row];
    for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) {
      const own = arcs.at(arc);
      own.flow = Lanes.min(own.flow, left);
      left -= own.flow;
      this.lack[own.column] = this.lack[own.column] - own.flow;
    }
    return left;
  }

  /** Sends `left` over the row's best routes in turn, and returns what they cannot take. */
  private search(row: i32, left: f64, margin: f64, wanted: i32, withinDemand: bool): f64 {
    this.findNew(row, margin, wanted);
    let count = this.takeFound(row);
    // Costs alone may lead only to routes that their congestion makes far dearer than others.
    const excess = this.key[0] - this.core.rowPrice[row];
    if (count > 0 && excess > margin && !this.segments.unit) {
      this.findNew(row, excess, 2);
      count = this.takeFound(row);
      if (withinDemand) while (count > 1 && this.key[count - 1] > this.key[0] + margin) count--;
    }
    return this.send(count, left, withinDemand);
  }

  /** Makes arcs of the routes that were last found, and lists the row's arcs that have room, best first. */
  private takeFound(row: i32): i32 {
    const core = this.core;
    const arcs = this.arcs;
    const found = this.found;
    if (core.rowMultiplicity.exists) core.bundle(row, found, 0);
    for (let k = 0; k < found.count; k++) arcs.add(row, found, k);
    const count = this.rank(row);
    sortByKey(this.key, this.item, 0, count);
    return count;
  }

  /** Lists the row's arcs that have room, each with what its next unit costs beyond the column's price. */
  private rank(row: i32): i32 {
    const arcs = this.arcs;
    let count = 0;
    for (let arc = arcs.first[row]; arc != NONE; arc = arcs.at(arc).next) {
      const surcharge = f64x2.extract_lane(this.segments.surcharges(row, arc), 0);
      this.key[count] = arcs.at(arc).cost + surcharge - this.price[arcs.at(arc).column];
      this.item[count] = arc;
      count += i32(surcharge < Infinity);
    }
    return count;
  }

  private send(count: i32, left: f64, withinDemand: bool): f64 {
    const arcs = this.arcs;
    for (let k = 0; k < count && left > 0; k++) {
      const arc = this.item[k];
      const own = arcs.at(arc);
      const column = own.column;
      const room = own.capacity - own.flow;
      const amount = Lanes.min(Lanes.min(left, room), withinDemand ? Lanes.max(0, this.lack[column]) : Infinity);
      own.flow = amount == room ? own.capacity : own.flow + amount;
      this.lack[column] = this.lack[column] - amount;
      left -= amount;
    }
    return left;
  }
}
