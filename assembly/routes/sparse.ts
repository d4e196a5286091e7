import { F64, I32 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { RouteList } from "./list";
import { RouteSource } from "./source";
import { StoredRoutes } from "./stored";
import { RouteValues } from "./values";

/** A list of allowed routes: row i owns entries `start[i]` to `start[i + 1] − 1`. */
@final
export class SparseRoutes extends StoredRoutes {
  constructor(
    rows: i32,
    columns: i32,
    public start: I32,
    public column: I32,
    cost: F64,
    congestion: RouteValues,
    capacity: RouteValues,
  ) {
    super(rows, columns, start[rows], cost, congestion, capacity);
  }

  appendRow(row: i32, threshold: f64, list: RouteList): void {
    const cost = this.cost;
    const column = this.column;
    const price = this.columnPrice;
    const end = this.start[row + 1];
    list.reserve(end - this.start[row]);
    // Which routes pass is hard to foresee, so they are first noted without a branch, where their columns will stand.
    const found = list.column.from(list.count);
    let count = 0;
    for (let k = this.start[row]; k < end; k++) {
      found[count] = k;
      count += i32(cost[k] - price[column[k]] < threshold);
    }
    for (let n = 0; n < count; n++) {
      const k = found[n];
      list.push(column[k], cost[k], this.congestion.at(k), this.capacity.at(k));
    }
  }

  rowMinima(columnPrice: F64, minima: F64): void {
    for (let row = 0; row < this.rows; row++) {
      let least = Infinity;
      for (let k = this.start[row], end = this.start[row + 1]; k < end; k++) {
        least = Lanes.min(least, this.cost[k] - columnPrice[this.column[k]]);
      }
      minima[row] = least;
    }
  }

  columnMinima(rowPrice: F64, minima: F64): void {
    minima.fill(this.columns, Infinity);
    for (let row = 0; row < this.rows; row++) {
      for (let k = this.start[row], end = this.start[row + 1]; k < end; k++) {
        const column = this.column[k];
        minima[column] = Lanes.min(minima[column], this.cost[k] - rowPrice[row]);
      }
    }
  }

  sample(_rows: I32, _rowCount: i32, _columns: I32, _columnCount: i32): RouteSource | null {
    return null;
  }
}
