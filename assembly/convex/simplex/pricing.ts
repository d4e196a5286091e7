import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { random } from "../../numeric/random";
import { Core } from "../../problem/core";
import { PRICE_ROUNDING } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { ListedColumns } from "../../routes/listed";
import { RouteSource } from "../../routes/source";
import { TRIAL_ROUNDS } from "../tuning";
import { Arcs, IN_TREE } from "./arcs";
import { Segments } from "./segments";
import { Shortlist } from "./shortlist";
import { NONE, SpanningTree } from "./tree";

/** How many rows are read at one set of prices. Taking up new ones is a pass over the columns. */
export function batchOf(core: Core): i32 {
  return max(48, core.columns / 32);
}

/** Reads rows at the tree's present prices, and shortlists their routes that gain or nearly do. */
@final
export class Pricing {
  /** Whether to weigh every route's congestion, where a quick search would go by costs alone. */
  exhaustive: bool = false;
  /** Whether the routes are searched by what a first person costs, which makes a quick search exhaustive. */
  private byFirstPerson: bool = false;
  private columnPrice: F64;
  private listed: ListedColumns;
  private found: RouteList;
  /** How many new routes each row may have, where a typical one may have `typical`. Kept, as it is slow to work out. */
  private wanted: I32;
  private typical: f64 = 0;
  private key: F64;
  private item: I32;

  constructor(
    private core: Core,
    private routes: RouteSource,
    private arcs: Arcs,
    private segments: Segments,
    private tree: SpanningTree,
    private shortlist: Shortlist,
  ) {
    this.columnPrice = F64.allocate(core.columns + 1);
    this.wanted = I32.allocate(core.rows);
    this.key = F64.allocate(core.columns);
    this.item = I32.allocate(core.columns);
    this.listed = new ListedColumns(core.columns);
    this.found = new RouteList(1, core.columns, core.routes.bounded);
  }

  /** Takes up the tree's present prices. */
  takePrices(): void {
    const core = this.core;
    const potential = this.tree.potential.from(core.rows);
    const price = this.columnPrice;
    const base = core.columnPrice;
    for (let j = 0, count = core.columns; j < count; j += 2)
      price.setPair(j, f64x2.sub(base.pair(j), potential.pair(j)));
    this.routes.priceColumns(this.columnPrice);
    this.byFirstPerson = this.routes.countFirstPerson(this.segments.countsFirstPerson);
  }

  /** Reads the rows from `first` up to `end`, for about `wanted` new routes each within `margin` of gaining. */
  read(first: i32, end: i32, keep: f64, margin: f64, wanted: f64): void {
    const core = this.core;
    if (wanted != this.typical) {
      this.typical = wanted;
      for (let row = 0; row < core.rows; row++)
        this.wanted[row] = core.supply[row] > 0 ? core.routesFor(row, wanted) : 0;
    }
    for (let row = first; row < end; row++) {
      if (this.wanted[row] == 0) continue;
      const rowPotential = this.tree.potentialOf(row);
      this.shortlist.reserveRow();
      this.review(row, rowPotential, keep, margin);
      this.admit(row, core.rowPrice[row] + rowPotential, margin, this.wanted[row]);
    }
  }

  /** Shortlists the row's arcs that carry flow and might change it, and lets go of those that carry none. */
  @inline private review(row: i32, rowPotential: f64, keep: f64, margin: f64): void {
    const arcs = this.arcs;
    const shortlist = this.shortlist;
    const potential = this.tree.potential.from(this.core.rows);
    const rowPrice = this.core.rowPrice[row] + rowPotential;
    const sweep = shortlist.sweep;
    const listed = this.listed.column;
    let count = 0;
    for (let arc = arcs.first[row], previous = NONE; arc != NONE;) {
      const own = arcs.at(arc);
      const next = own.next;
      const flow = own.flow;
      const kept = i32(own.place == sweep - 1);
      let stays = 1;
      listed[count] = own.column;
      // Most full routes are far from giving way, and this test is the cheaper.
      const firm =
        flow >= own.capacity &&
        !kept &&
        rowPrice - own.cost + this.columnPrice[own.column] - 2 * own.congestion * flow > margin;
      if (!firm && own.place != IN_TREE && own.place != sweep) {
        const gains = shortlist.gainsOf(row, arc);
        const gain = Shortlist.greatest(gains, rowPotential - potential[own.column]);
        const used = i32(flow > 0);
        own.rounds = select(own.rounds - 1, select(TRIAL_ROUNDS, own.rounds, used), kept);
        // Prices come back to a route that has held them, however far they swing. Ties that never gain would clog the list.
        const rounds = own.rounds;
        const close = (i32(rounds >= 0) | used) & select(i32(gain > -keep), i32(gain > -margin), kept);
        const near = i32(rounds > TRIAL_ROUNDS) | i32(gain > 0) | close;
        shortlist.add(row, arc, gains, near);
        stays = near | used;
      }
      count += stays;
      if (stays) previous = arc;
      else arcs.remove(row, previous, arc);
      arc = next;
    }
    this.listed.count = count;
  }

  @inline private admit(row: i32, rowPrice: f64, margin: f64, wanted: i32): void {
    const core = this.core;
    const found = this.found;
    const threshold = rowPrice + margin - PRICE_ROUNDING * abs(rowPrice);
    found.count = 0;
    this.routes.appendUnlisted(
      row,
      threshold,
      this.exhaustive && !this.byFirstPerson ? core.columns : wanted,
      this.listed,
      found,
    );
    if (found.count == 0) return;
    if (core.rowMultiplicity.exists) core.bundle(row, found, 0);
    const key = this.key;
    const item = this.item;
    let count = 0;
    for (let k = 0; k < found.count; k++) {
      const column = found.column[k];
      const congestion = this.arcs.congested * found.congestion[k];
      const width = this.segments.unit || congestion == 0 ? 1 : this.segments.widthOf(row, column, congestion);
      key[count] = found.cost[k] + congestion * Lanes.min(found.capacityOf(k), width) - this.columnPrice[column];
      item[count] = k;
      count += i32(key[count] < threshold);
    }
    if (count > 3 * wanted) {
      // The best of each of some interleaved sets, from a random start, or tied rows would all take the same.
      const turn = <i32>(random() * count);
      for (let set = 0; set < wanted; set++) {
        let best = (turn + set) % count;
        for (let n = set + wanted, k = best; n < count; n += wanted) {
          k += wanted;
          if (k >= count) k -= count;
          if (key[k] < key[best]) best = k;
        }
        this.take(row, item[best]);
      }
    } else for (let k = 0; k < count; k++) this.take(row, item[k]);
  }

  private take(row: i32, route: i32): void {
    const arc = this.arcs.add(row, this.found, route);
    this.shortlist.add(row, arc, this.shortlist.gainsOf(row, arc));
  }
}
