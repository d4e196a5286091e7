import { F64, I32 } from "../memory/views";
import { Sum } from "../numeric/sum";
import { Model } from "../problem/model";
import { Side } from "../problem/side";
import { RouteList } from "../routes/list";
import { Status } from "../run";
import { Answer, Reason } from "./answer";

/**
 * Explains infeasibility: the lines that are short (columns if `ofColumns`), the lines open to them, and by how much
 * they miss. Without a `cut`, the whole side is short.
 */
export function writeWitness(model: Model, cut: I32, coreRows: i32, ofColumns: bool, answer: Answer): void {
  const rows = model.rows;
  const columns = model.columns;
  const short = ofColumns ? columns : rows;
  const open = ofColumns ? rows : columns;
  const isShort = F64.allocate(short.count);
  for (let k = 0; k < short.count; k++) {
    const inCut = !cut.exists || (ofColumns ? cut[coreRows + k] == 0 : cut[k] != 0);
    isShort[k] = i32(inCut && short.mass[k] > 0);
  }

  const reach = F64.filled(open.count, 0);
  const isOpen = F64.filled(open.count, 0);
  const columnPrice = F64.allocate(columns.count);
  for (let j = 0; j < columns.count; j++) columnPrice[j] = ofColumns && !isShort[j] ? -Infinity : 0;
  model.routes.priceColumns(columnPrice);
  const routes = new RouteList(1, columns.count, model.routes.bounded);
  for (let row = 0, unlimited = 0; row < rows.count && unlimited < open.count; row++) {
    if (!ofColumns && !isShort[row]) continue;
    routes.count = 0;
    model.routes.appendRow(row, Infinity, routes);
    for (let k = 0; k < routes.count; k++) {
      const line = ofColumns ? row : routes.column[k];
      if (routes.capacityOf(k) == 0 || (isOpen[line] && reach[line] >= open.mass[line])) continue;
      isOpen[line] = 1;
      reach[line] = reach[line] + routes.capacityOf(k);
      unlimited += i32(reach[line] >= open.mass[line]);
    }
  }

  const shortfall = new Sum();
  for (let k = 0; k < short.count; k++) shortfall.add(isShort[k] * short.mass[k]);
  for (let k = 0; k < open.count; k++) shortfall.add(-min(reach[k], open.mass[k]));
  const groupsAreShort = ofColumns == model.transposed;
  answer.status = Status.Infeasible;
  answer.reason = groupsAreShort ? Reason.GroupsUnplaced : Reason.PlacesUnfilled;
  answer.shortfall = shortfall.value;
  answer.from = I32.allocate(model.groups.count);
  answer.to = I32.allocate(model.places.count);
  answer.fromCount = listMarked(model.groups, groupsAreShort ? isShort : isOpen, answer.from);
  answer.toCount = listMarked(model.places, groupsAreShort ? isOpen : isShort, answer.to);
}

function listMarked(side: Side, marks: F64, list: I32): i32 {
  const ordered = side.inUserOrder(marks);
  let count = 0;
  for (let k = 0; k < side.count; k++) if (ordered[k]) list[count++] = k;
  return count;
}
