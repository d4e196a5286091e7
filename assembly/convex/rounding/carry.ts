import { mark, rewind } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { splitAtRank } from "../../numeric/order";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";

/**
 * Rounds each flow up or down so that the rows keep their sums, and the columns nearly do. A row rounds up its largest
 * fractions, where a column's counts for more by what earlier rows have rounded away from it. Rounding to nearest would
 * empty a thin plan, and tied rows would all round alike.
 */
export function roundKeepingSums(core: Core, list: RouteList): void {
  const position = mark();
  const owed = F64.filled(core.columns, 0);
  const key = F64.allocate(core.columns);
  const item = I32.allocate(core.columns);
  const carry = 0.01;
  for (let row = 0; row < core.rows; row++) {
    let left = core.supply[row];
    let count = 0;
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const column = list.column[k];
      const whole = floor(list.flow[k]);
      const fraction = list.flow[k] - whole;
      list.flow[k] = whole;
      left -= whole;
      key[count] = -fraction - carry * owed[column];
      item[count] = k;
      count += i32(fraction > 0) & i32(whole + 1 <= list.capacityOf(k));
      owed[column] = owed[column] + fraction;
    }
    const raised = <i32>max(0, min(left, <f64>count));
    splitAtRank(key, item, 0, count, raised);
    for (let k = 0; k < raised; k++) {
      list.flow[item[k]] = list.flow[item[k]] + 1;
      owed[list.column[item[k]]] = owed[list.column[item[k]]] - 1;
    }
  }
  rewind(position);
}

/** Empties the routes that are not full. */
export function keepFullRoutes(list: RouteList): void {
  for (let k = 0; k < list.count; k++) if (list.flow[k] < list.capacityOf(k)) list.flow[k] = 0;
}

/** Over the routes in use; NaN if there is none. */
export function meanCongestion(list: RouteList): f64 {
  let total: f64 = 0;
  let used: f64 = 0;
  for (let k = 0; k < list.count; k++) {
    total += f64(list.flow[k] > 0) * list.congestion[k];
    used += f64(list.flow[k] > 0);
  }
  return total / used;
}
