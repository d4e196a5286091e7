import { freeBytes } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { TRIAL_ROUNDS } from "../tuning";
import { NONE } from "./tree";

/** An arc's place: in the tree, or set aside. Any other value is the sweep on whose shortlist it stands. */
export const IN_TREE = -1;
export const ASIDE = 0;
/** A flow below this share of its smaller line is what rounding left of 0, unless it may be a whole person. */
const DUST = 1e-14;

/** One route's numbers lie together, as pivots meet routes in no order. */
@unmanaged
@final
export class Arc {
  cost: f64 = 0;
  congestion: f64 = 0;
  capacity: f64 = 0;
  flow: f64 = 0;
  column: i32 = 0;
  place: i32 = 0;
  /** The next arc of its row. */
  next: i32 = 0;
  /** How many more rounds it may stay on the shortlist without a gain. */
  rounds: i32 = 0;

  /** Two masks: whether it is full, and whether it is empty. */
  @inline get atBounds(): v128 {
    const capacityAndFlow = v128.load(changetype<usize>(this), offsetof<Arc>("capacity"));
    return f64x2.ge(v128.load64_zero(changetype<usize>(this), offsetof<Arc>("flow")), capacityAndFlow);
  }

  @inline segmentEnd(start: f64, width: f64): f64 {
    return Lanes.min(this.capacity, start + width);
  }

  /** What a unit on a segment costs beyond c. */
  @inline surcharge(start: f64, width: f64): f64 {
    return this.congestion * (start + this.segmentEnd(start, width));
  }
}

const DOUBLES_PER_ARC = (<i32>offsetof<Arc>() + 7) >> 3;

/** Generous, as room that is never touched takes no real memory, while growing leaves the old arrays behind. */
export function expectedArcs(rows: i32, columns: i32): i32 {
  return 4 * (rows + columns) + <i32>min(32 * sqrt(<f64>rows * columns), 0.001 * freeBytes());
}

/** The routes that the simplex method has in hand. They come and go one at a time, so each row's form a linked list. */
@final
export class Arcs {
  first: I32;
  /** 1, or 0 to pass over the routes' congestion. */
  congested: f64;
  private records: F64 = F64.none();
  private count: i32 = 0;
  private room: i32 = 0;
  private free: i32 = NONE;

  /** Takes the routes of a list that carry flow. */
  constructor(list: RouteList, congested: bool) {
    this.congested = f64(congested);
    this.first = I32.filled(list.rows, NONE);
    let used = 0;
    for (let k = 0; k < list.count; k++) used += i32(list.flow[k] > 0);
    this.grow(expectedArcs(list.rows, list.columns) + used);
    // Each arc goes before those of its row that are there. Laid out from the back, they are then read forward.
    this.count = used;
    for (let row = list.rows - 1; row >= 0; row--) {
      for (let k = list.start[row + 1] - 1; k >= list.start[row]; k--)
        if (list.flow[k] > 0) this.put(--used, row, list, k);
    }
  }

  @inline at(arc: i32): Arc {
    return changetype<Arc>(this.records.record(arc, DOUBLES_PER_ARC));
  }

  add(row: i32, list: RouteList, route: i32): i32 {
    let arc = this.free;
    if (arc != NONE) this.free = this.at(arc).next;
    else {
      if (this.count == this.room) this.grow(2 * this.room);
      arc = this.count++;
    }
    this.put(arc, row, list, route);
    return arc;
  }

  /** `previous` is the arc before it in its row, if any. */
  @inline remove(row: i32, previous: i32, arc: i32): void {
    if (previous == NONE) this.first[row] = this.at(arc).next;
    else this.at(previous).next = this.at(arc).next;
    this.at(arc).next = this.free;
    this.free = arc;
  }

  /** Replaces the routes of a list by those of these that carry flow. */
  writeTo(list: RouteList, core: Core): void {
    list.count = 0;
    list.reserve(this.count);
    for (let row = 0; row < list.rows; row++) {
      for (let arc = this.first[row]; arc != NONE; arc = this.at(arc).next) {
        const own = this.at(arc);
        if (!(own.flow > Lanes.min(0.5, DUST * Lanes.min(core.supply[row], core.demand[own.column])))) continue;
        list.push(own.column, own.cost, own.congestion, own.capacity);
        list.flow[list.count - 1] = own.flow;
      }
      list.start[row + 1] = list.count;
    }
  }

  @inline private put(arc: i32, row: i32, list: RouteList, route: i32): void {
    const own = this.at(arc);
    own.next = this.first[row];
    this.first[row] = arc;
    own.column = list.column[route];
    own.place = ASIDE;
    own.rounds = TRIAL_ROUNDS;
    own.cost = list.cost[route];
    own.congestion = this.congested * list.congestion[route];
    own.capacity = list.capacityOf(route);
    own.flow = list.flow[route];
  }

  private grow(room: i32): void {
    this.records = this.records.resized(DOUBLES_PER_ARC * this.count, DOUBLES_PER_ARC * room);
    this.room = room;
  }
}
