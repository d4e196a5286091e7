import { Answer } from "../answer/answer";
import { writePlan } from "../answer/plan";
import { F64, I32 } from "../memory/views";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";

/** Whether the list is already a plan as users get it: positive flows, by rising column. */
function isTidy(list: RouteList, from: I32): bool {
  const column = list.column;
  const flow = list.flow;
  for (let row = 0; row < list.rows; row++) {
    for (let k = list.start[row], end = list.start[row + 1], previous = -1; k < end; previous = column[k++]) {
      if (column[k] < previous || flow[k] == 0) return false;
      from[k] = row;
    }
  }
  return true;
}

/** Writes the plan. It may hold every route, so where it can the list itself is handed over, with no copy. */
export function handOver(model: Model, list: RouteList, answer: Answer): void {
  // Nothing reads the congestions, so their memory serves.
  answer.from = changetype<I32>(list.congestion);
  if (!isTidy(list, answer.from)) {
    writePlan(model, list, answer);
    return;
  }
  answer.fromCount = answer.toCount = list.count;
  answer.to = list.column;
  answer.flow = list.flow;
  answer.supplyPrices = model.rows.price;
  answer.demandPrices = model.columns.price;
  answer.unserved = answer.spare = F64.filled(max(list.rows, list.columns), 0);
}
