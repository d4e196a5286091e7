import { F64, I32 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { NONE } from "./tree";

/** An arc's place: in the tree, or set aside. Any other value is the sweep on whose shortlist it stands. */
export const IN_TREE = -1;
export const ASIDE = 0;
/** A flow below this share of its smaller line is what rounding left of 0, unless it may be a whole person. */
const DUST = 1e-14;

/** The routes that the simplex method has in hand. They come and go one at a time, so each row's form a linked list. */
@final
export class Arcs {
  first: I32;
  next: I32 = I32.none();
  column: I32 = I32.none();
  place: I32 = I32.none();
  cost: F64 = F64.none();
  congestion: F64 = F64.none();
  capacity: F64 = F64.none();
  flow: F64 = F64.none();
  /** 1, or 0 to pass over the routes' congestion. */
  congested: f64;
  private count: i32 = 0;
  private room: i32 = 0;
  private free: i32 = NONE;

  /** Takes the routes of a list that carry flow. */
  constructor(list: RouteList, congested: bool) {
    this.congested = f64(congested);
    this.first = I32.filled(list.rows, NONE);
    this.grow(4 * (list.rows + list.columns) + list.count);
    for (let row = 0; row < list.rows; row++) {
      for (let k = list.start[row + 1] - 1; k >= list.start[row]; k--) if (list.flow[k] > 0) this.add(row, list, k);
    }
  }

  @inline add(row: i32, list: RouteList, route: i32): i32 {
    let arc = this.free;
    if (arc != NONE) this.free = this.next[arc];
    else {
      if (this.count == this.room) this.grow(2 * this.room);
      arc = this.count++;
    }
    this.next[arc] = this.first[row];
    this.first[row] = arc;
    this.column[arc] = list.column[route];
    this.place[arc] = ASIDE;
    this.cost[arc] = list.cost[route];
    this.congestion[arc] = this.congested * list.congestion[route];
    this.capacity[arc] = list.capacityOf(route);
    this.flow[arc] = list.flow[route];
    return arc;
  }

  /** `previous` is the arc before it in its row, if any. */
  @inline remove(row: i32, previous: i32, arc: i32): void {
    if (previous == NONE) this.first[row] = this.next[arc];
    else this.next[previous] = this.next[arc];
    this.next[arc] = this.free;
    this.free = arc;
  }

  /** Replaces the routes of a list by those of these that carry flow. */
  writeTo(list: RouteList, core: Core): void {
    list.count = 0;
    list.reserve(this.count);
    for (let row = 0; row < list.rows; row++) {
      for (let arc = this.first[row]; arc != NONE; arc = this.next[arc]) {
        if (!(this.flow[arc] > Lanes.min(0.5, DUST * Lanes.min(core.supply[row], core.demand[this.column[arc]]))))
          continue;
        list.push(this.column[arc], this.cost[arc], this.congestion[arc], this.capacity[arc]);
        list.flow[list.count - 1] = this.flow[arc];
      }
      list.start[row + 1] = list.count;
    }
  }

  private grow(room: i32): void {
    const count = this.count;
    this.next = this.next.resized(count, room);
    this.column = this.column.resized(count, room);
    this.place = this.place.resized(count, room);
    this.cost = this.cost.resized(count, room);
    this.congestion = this.congestion.resized(count, room);
    this.capacity = this.capacity.resized(count, room);
    this.flow = this.flow.resized(count, room);
    this.room = room;
  }
}
