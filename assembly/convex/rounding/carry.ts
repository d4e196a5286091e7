import { F64, I32 } from "../../memory/views";
import { splitAtRank } from "../../numeric/order";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";

/**
 * Rounds each flow up or down so that the rows keep their sums: a row rounds up its largest fractions. Rounding to
 * nearest would empty a thin plan.
 */
@final
export class RowRounding {
  /** What the rows so far have rounded away from each column. */
  private owed: F64;
  private key: F64;
  private item: I32;

  constructor(
    private core: Core,
    private list: RouteList,
  ) {
    this.owed = F64.allocate(core.columns);
    this.key = F64.allocate(core.columns);
    this.item = I32.allocate(core.columns);
  }

  /** By how much a column would miss its sum, on average, if each row rounded on its own. Tied rows all round alike. */
  measureDrift(): f64 {
    const columns = this.core.columns;
    this.owed.fill(columns, 0);
    for (let row = 0; row < this.core.rows; row++) this.choose(row, 0);
    let drift: f64 = 0;
    for (let j = 0; j < columns; j++) drift += abs(this.owed[j]);
    return drift / columns;
  }

  /** Rounds the flows. A fraction counts for more by `carry` times what its column is owed, so the columns nearly keep their sums. */
  round(carry: f64): void {
    const list = this.list;
    this.owed.fill(this.core.columns, 0);
    for (let row = 0; row < this.core.rows; row++) {
      const raised = this.choose(row, carry);
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) list.flow[k] = floor(list.flow[k]);
      for (let k = 0; k < raised; k++) list.flow[this.item[k]] = list.flow[this.item[k]] + 1;
    }
  }

  /** Puts the routes to round up first among the items, and returns how many they are. */
  private choose(row: i32, carry: f64): i32 {
    const list = this.list;
    const owed = this.owed;
    const item = this.item;
    let left = this.core.supply[row];
    let count = 0;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const column = list.column[k];
      const whole = floor(list.flow[k]);
      const fraction = list.flow[k] - whole;
      left -= whole;
      this.key[count] = -fraction - carry * owed[column];
      item[count] = k;
      count += i32(fraction > 0) & i32(whole + 1 <= list.capacityOf(k));
      owed[column] = owed[column] + fraction;
    }
    const raised = <i32>max(0, min(left, <f64>count));
    splitAtRank(this.key, item, 0, count, raised);
    for (let k = 0; k < raised; k++) owed[list.column[item[k]]] = owed[list.column[item[k]]] - 1;
    return raised;
  }
}
