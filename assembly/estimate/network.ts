import { orderRoutes } from "../boundary/route-order";
import { F64, I32 } from "../memory/views";

/** Every route, grouped by row. A matrix keeps its order, and a list is sorted. */
@final
export class Network {
  row: I32;
  column: I32;
  /** Where each of the user's listed routes went; absent for a matrix. */
  slot: I32 = I32.none();
  private start: I32 = I32.none();
  /** For each column, its route in the row that `find` last met it in. */
  private routeTo: I32 = I32.none();
  private indexedRow: i32 = -1;

  constructor(
    public rows: i32,
    public columns: i32,
    public count: i32,
  ) {
    this.row = I32.allocate(count);
    this.column = I32.allocate(count);
  }

  fillMatrix(): void {
    for (let i = 0, route = 0; i < this.rows; i++) {
      for (let j = 0; j < this.columns; j++, route++) {
        this.row[route] = i;
        this.column[route] = j;
      }
    }
  }

  /** Returns a route that is listed twice, or −1. */
  fillList(from: F64, to: F64): i32 {
    this.slot = I32.allocate(this.count);
    this.start = I32.allocate(this.rows + 1);
    this.routeTo = I32.filled(this.columns, -1);
    const repeated = orderRoutes(from, to, this.count, this.rows, this.columns, this.start, this.column, this.slot);
    for (let k = 0; k < this.count; k++) this.row[this.slot[k]] = <i32>from[k];
    return repeated;
  }

  /** The route from row i to column j, or −1. Quick when calls come row by row. */
  find(i: i32, j: i32): i32 {
    if (!this.slot.exists) return i * this.columns + j;
    if (i != this.indexedRow) {
      for (let route = this.start[i]; route < this.start[i + 1]; route++) this.routeTo[this.column[route]] = route;
      this.indexedRow = i;
    }
    const route = this.routeTo[j];
    return route >= 0 && this.row[route] == i ? route : -1;
  }

  /** The route that is entry k of the user's fields. */
  @inline routeOf(k: i32): i32 {
    return this.slot.exists ? this.slot[k] : k;
  }
}
