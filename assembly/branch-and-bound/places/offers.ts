import { mark, rewind } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { sortByKey } from "../../numeric/order";
import { Core } from "../../problem/core";
import { Model } from "../../problem/model";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { tangentOf } from "../envelope";
import { commonDivisor } from "../goal";
import { RouteRules } from "../route-rules";
import { Loads } from "./loads";

/** The clock is read after this many routes. */
const ROUTES_PER_CLOCK = 20000;
/** A real flow may miss its minimum by this share through rounding alone. */
const ROUNDING = 1e-12;

/**
 * The routes by place, as their convex envelopes: place j owns entries `start[j]` to `end[j] − 1`. Paid a price for
 * each person, a route carries nobody up to the price `slope`, and from there on at least its `tangent`.
 */
@final
export class Offers {
  groups: Loads;
  places: Loads;
  whole: bool;
  start: I32;
  end: I32;
  group: I32;
  slope: F64;
  tangent: F64;
  most: F64;
  /** The slope less the cost c. */
  lift: F64;
  congestion: F64;
  /** The most that each place can take, given its routes. */
  seats: F64;
  /** Whether some route carries more as its price rises beyond its slope. */
  curved: bool = false;
  /** No plan's routes cost more in all. */
  ceiling: f64 = 0;
  /** What divides every cost of a route; NaN if nothing does. */
  grain: f64 = 0;
  /** Whether every bound on a flow is whole, and no route has congestion. */
  hasWholeVertices: bool = true;
  /** The groups' prices that the routes were arranged by, if they were. */
  private usualPrice: F64 = F64.none();

  constructor(
    private model: Model,
    core: Core,
    private rules: RouteRules,
  ) {
    const places = model.places.count;
    const count = rules.routeCount;
    this.whole = model.integer;
    this.groups = new Loads(model.groups, model.transposed ? core.demand : core.supply, model.integer);
    this.places = new Loads(model.places, model.transposed ? core.supply : core.demand, model.integer);
    this.start = I32.filled(places + 1, 0);
    this.end = I32.allocate(places);
    this.seats = F64.filled(places, 0);
    this.group = I32.allocate(count);
    this.slope = F64.allocate(count);
    this.tangent = F64.allocate(count);
    this.most = F64.allocate(count);
    this.lift = F64.allocate(count);
    this.congestion = F64.allocate(count);
  }

  /** Returns false if time ran out. */
  read(run: Run): bool {
    const model = this.model;
    const places = model.places.count;
    const list = new RouteList(1, model.columns.count, true);
    const dearest = F64.filled(model.groups.count, 0);
    this.rules.countByPlace(this.start.from(1));
    for (let j = 0; j < places; j++) this.start[j + 1] = this.start[j + 1] + this.start[j];
    this.end.copyFrom(this.start, places);
    model.routes.priceColumns(F64.filled(model.columns.count, 0));
    for (let row = 0, sinceClock = 0; row < model.rows.count; row++) {
      if (sinceClock > ROUTES_PER_CLOCK && !run.hasTime()) return false;
      list.count = 0;
      model.routes.appendRow(row, Infinity, list);
      sinceClock = list.count + (sinceClock > ROUTES_PER_CLOCK ? 0 : sinceClock);
      this.rules.selectRow(row);
      for (let k = 0; k < list.count; k++) this.add(row, list, k, dearest);
    }
    for (let i = 0; i < model.groups.count; i++) this.ceiling += dearest[i] * this.groups.most[i];
    for (let j = 0; j < places; j++) this.seats[j] = min(this.seats[j], this.places.most[j]);
    return true;
  }

  /** Puts each place's routes in the order of what they gain at these prices, so that those in use lie together. */
  arrange(price: F64): void {
    const groups = this.groups.side.count;
    this.usualPrice = price.resized(groups, groups);
    for (let j = 0; j < this.places.side.count; j++) {
      const position = mark();
      const first = this.start[j];
      const count = this.end[j] - first;
      const lack = F64.allocate(count);
      const order = I32.range(count);
      const group = this.group.from(first).resized(count, count);
      for (let k = 0; k < count; k++) lack[k] = this.slope[first + k] - price[group[k]];
      sortByKey(lack, order, 0, count);
      for (let k = 0; k < count; k++) this.group[first + k] = group[order[k]];
      reorder(this.slope.from(first), order, count);
      reorder(this.tangent.from(first), order, count);
      reorder(this.most.from(first), order, count);
      reorder(this.lift.from(first), order, count);
      reorder(this.congestion.from(first), order, count);
      rewind(position);
    }
  }

  /** No group's price is further than this above the one that the routes were arranged by. */
  riseTo(price: F64): f64 {
    const usual = this.usualPrice;
    if (!usual.exists) return Infinity;
    let rise = -Infinity;
    for (let i = 0; i < this.groups.side.count; i++) {
      rise = Lanes.max(rise, price[i] - usual[i] + ROUNDING * (abs(price[i]) + abs(usual[i])));
    }
    return rise;
  }

  /** The place's routes from this one on gain nothing, if they are paid at most `rise` above the usual prices. */
  endOfGains(place: i32, rise: f64): i32 {
    let end = this.end[place];
    for (let first = this.start[place]; first < end && rise < Infinity;) {
      const middle = (first + end) >> 1;
      if (this.slope[middle] - this.usualPrice[this.group[middle]] > rise) end = middle;
      else first = middle + 1;
    }
    return end;
  }

  /** Whether the place's routes can bring it anyone, and its minimum load. */
  isUsable(place: i32): bool {
    return this.seats[place] > 0 && this.seats[place] >= this.places.least[place] * (1 - ROUNDING);
  }

  /** What a route carries at a price that is `excess` above its slope. */
  @inline flowAt(route: i32, excess: f64): f64 {
    if (!(excess > 0)) return 0;
    const congestion = this.congestion[route];
    if (congestion == 0) return this.tangent[route];
    const flow = (excess + this.lift[route]) / (2 * congestion);
    return Lanes.min(this.most[route], Lanes.max(this.tangent[route], this.whole ? nearest(flow) : flow));
  }

  private add(row: i32, list: RouteList, k: i32, dearest: F64): void {
    const column = list.column[k];
    const group = this.model.transposed ? column : row;
    const place = this.model.transposed ? row : column;
    const most = min(list.capacity[k], min(this.groups.most[group], this.places.most[place]));
    const required = this.rules.leastFlow(column);
    if (!(most > 0) || most < required * (this.whole ? 1 : 1 - ROUNDING)) return;
    const least = min(most, required);
    const opening = this.rules.openingCost(column);
    const cost = list.cost[k];
    const congestion = list.congestion[k];
    const tangent =
      congestion > 0 ? tangentOf(opening, congestion, 1 / sqrt(congestion), least, most, this.whole) : most;
    const route = this.end[place];
    this.end[place] = route + 1;
    this.group[route] = group;
    this.lift[route] = congestion * tangent + (opening > 0 ? opening / tangent : 0);
    this.slope[route] = cost + this.lift[route];
    this.tangent[route] = tangent;
    this.most[route] = most;
    this.congestion[route] = congestion;
    this.seats[place] = this.seats[place] + most;
    if (tangent < most) this.curved = true;
    dearest[group] = max(dearest[group], cost + congestion * most);
    this.ceiling += opening;
    this.grain = commonDivisor(commonDivisor(commonDivisor(this.grain, cost), congestion), opening);
    if (congestion > 0 || most != floor(most) || least != floor(least)) this.hasWholeVertices = false;
  }
}

function reorder(values: F64, order: I32, count: i32): void {
  values.copyFrom(values.pick(order, count), count);
}
