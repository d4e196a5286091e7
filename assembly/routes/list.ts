import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";

/** From this many routes on, copying them array by array is quicker than one by one. */
const LONG_RUN = 32;

/** Routes grouped by row: row i owns entries `start[i]` to `start[i + 1] − 1`. Arrays move when the list grows. */
@final
export class RouteList {
  count: i32 = 0;
  room: i32 = 0;
  start: I32;
  column: I32 = I32.none();
  cost: F64 = F64.none();
  congestion: F64 = F64.none();
  /** Absent in a list that is not `bounded`. */
  capacity: F64 = F64.none();
  flow: F64 = F64.none();
  /** An earlier flow that moves with its route; absent until `addAnchors`, and 0 for routes merged in. */
  anchor: F64 = F64.none();

  constructor(
    public rows: i32,
    public columns: i32,
    public bounded: bool,
  ) {
    this.start = I32.filled(rows + 1, 0);
  }

  @inline capacityOf(route: i32): f64 {
    return this.bounded ? this.capacity[route] : Infinity;
  }

  /** Makes room for `extra` more routes. */
  @inline reserve(extra: i32): void {
    if (this.count + extra > this.room) this.grow(this.count + extra);
  }

  /** Appends a route with no flow, into room already reserved. */
  @inline push(column: i32, cost: f64, congestion: f64, capacity: f64): void {
    const route = this.count++;
    this.column[route] = column;
    this.cost[route] = cost;
    this.congestion[route] = congestion;
    this.flow[route] = 0;
    if (this.bounded) this.capacity[route] = capacity;
  }

  /** Overwrites entry `route` with entry `original` of `source`. */
  @inline copyRoute(route: i32, source: RouteList, original: i32): void {
    this.column[route] = source.column[original];
    this.cost[route] = source.cost[original];
    this.congestion[route] = source.congestion[original];
    this.flow[route] = source.flow[original];
    if (this.bounded) this.capacity[route] = source.capacity[original];
    if (this.anchor.exists) this.anchor[route] = source.anchor.exists ? source.anchor[original] : 0;
  }

  /** Writes ξ + λ − c for `count` routes of one row, from `first` on. */
  findGains(first: i32, count: i32, rowPrice: f64, columnPrice: F64, gain: F64): void {
    const column = this.column.from(first);
    const cost = this.cost.from(first);
    const prices = f64x2.splat(rowPrice);
    if (count & 1) gain[0] = rowPrice - cost[0] + columnPrice[column[0]];
    for (let k = count & 1; k < count; k += 2) {
      gain.setPair(k, f64x2.add(f64x2.sub(prices, cost.pair(k)), columnPrice.gather(column.from(k))));
    }
  }

  /** Writes each column's demand − load. */
  findLack(demand: F64, lack: F64): void {
    lack.copyFrom(demand, this.columns);
    for (let k = 0; k < this.count; k++) lack[this.column[k]] = lack[this.column[k]] - this.flow[k];
  }

  /** Empties the routes that are not full. */
  keepOnlyFull(): void {
    for (let k = 0; k < this.count; k++) if (this.flow[k] < this.capacityOf(k)) this.flow[k] = 0;
  }

  /** Over the routes in use; NaN if there is none. */
  meanCongestion(): f64 {
    let total: f64 = 0;
    let used: f64 = 0;
    for (let k = 0; k < this.count; k++) {
      total += f64(this.flow[k] > 0) * this.congestion[k];
      used += f64(this.flow[k] > 0);
    }
    return total / used;
  }

  /** Asserts that the rows follow each other, and that none has two routes to one column. */
  checkInvariants(): void {
    const position = mark();
    const lastRow = I32.filled(this.columns, -1);
    assert(this.start[0] == 0 && this.start[this.rows] == this.count, "The rows do not cover the list");
    for (let row = 0; row < this.rows; row++) {
      assert(this.start[row] <= this.start[row + 1], "The rows are out of order");
      for (let k = this.start[row]; k < this.start[row + 1]; k++) {
        assert(lastRow[this.column[k]] != row, "A route is listed twice");
        lastRow[this.column[k]] = row;
      }
    }
    rewind(position);
  }

  addAnchors(): void {
    if (!this.anchor.exists) this.anchor = F64.allocate(this.room);
  }

  /** Adds each row's routes from `other` after its own. */
  merge(other: RouteList): void {
    this.reserve(other.count);
    this.count += other.count;
    // From the back, so that nothing is overwritten before it has moved.
    for (let row = this.rows - 1, next = this.count; row >= 0 && other.start[row + 1] > 0; row--) {
      const end = this.start[row + 1];
      this.start[row + 1] = next;
      for (let k = other.start[row + 1] - 1; k >= other.start[row]; k--) this.copyRoute(--next, other, k);
      const count = end - this.start[row];
      if (count < LONG_RUN) for (let k = end - 1; k >= this.start[row]; k--) this.copyRoute(--next, this, k);
      else this.moveRun(this.start[row], (next -= count), count);
    }
  }

  private moveRun(from: i32, to: i32, count: i32): void {
    this.column.from(to).copyFrom(this.column.from(from), count);
    this.cost.from(to).copyFrom(this.cost.from(from), count);
    this.congestion.from(to).copyFrom(this.congestion.from(from), count);
    this.flow.from(to).copyFrom(this.flow.from(from), count);
    if (this.bounded) this.capacity.from(to).copyFrom(this.capacity.from(from), count);
    if (this.anchor.exists) this.anchor.from(to).copyFrom(this.anchor.from(from), count);
  }

  grow(needed: i32): void {
    const count = this.count;
    const room = max(needed, 2 * this.room);
    this.column = this.column.resized(count, room);
    this.cost = this.cost.resized(count, room);
    this.congestion = this.congestion.resized(count, room);
    this.flow = this.flow.resized(count, room);
    if (this.bounded) this.capacity = this.capacity.resized(count, room);
    if (this.anchor.exists) this.anchor = this.anchor.resized(count, room);
    this.room = room;
  }
}
