import { F64, I32 } from "../memory/views";
import { RouteList } from "./list";

/** The columns of one row's routes that a scan should pass over, as its caller has them already. */
@final
export class ListedColumns {
  count: i32 = 0;
  column: I32;
  private hiddenPrice: F64;
  private isListed: I32;

  constructor(columns: i32) {
    this.column = I32.allocate(columns);
    this.hiddenPrice = F64.allocate(columns);
    this.isListed = I32.filled(columns, 0);
  }

  @inline add(column: i32): void {
    this.column[this.count++] = column;
  }

  /** Adds those of a row of the list. */
  take(list: RouteList, row: i32): void {
    const column = list.column.from(list.start[row]);
    const count = list.start[row + 1] - list.start[row];
    const own = this.column.from(this.count);
    this.count += count;
    for (let k = 0; k < count; k++) own[k] = column[k];
  }

  /** Prices the columns at −∞, until `restore`. */
  @inline hide(price: F64): void {
    const column = this.column;
    const hidden = this.hiddenPrice;
    for (let k = 0, count = this.count; k < count; k++) {
      hidden[k] = price[column[k]];
      price[column[k]] = -Infinity;
    }
  }

  @inline restore(price: F64): void {
    const column = this.column;
    const hidden = this.hiddenPrice;
    for (let k = 0, count = this.count; k < count; k++) price[column[k]] = hidden[k];
  }

  has(column: i32): bool {
    for (let k = this.count - 1; k >= 0; k--) if (this.column[k] == column) return true;
    return false;
  }

  /** Removes the routes to these columns from a list, from `first` on. */
  dropFrom(list: RouteList, first: i32): void {
    if (this.count == 0 || list.count == first) return;
    const isListed = this.isListed;
    let kept = first;
    for (let k = 0; k < this.count; k++) isListed[this.column[k]] = 1;
    for (let k = first; k < list.count; k++) if (!isListed[list.column[k]]) list.copyRoute(kept++, list, k);
    for (let k = 0; k < this.count; k++) isListed[this.column[k]] = 0;
    list.count = kept;
  }
}
