import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { Answer } from "./answer";

/** Writes the list's positive flows in the user's row-major order, with the prices and what is left idle. */
export function writePlan(model: Model, list: RouteList, answer: Answer): void {
  const rows = model.rows;
  const columns = model.columns;
  const groups = model.groups.count;
  const next = I32.filled(groups + 1, 0);
  const used = I32.allocate(list.columns + 1);

  for (let row = 0; row < rows.count; row++) {
    const count = findUsed(list, row, columns.count, used);
    if (!model.transposed) next[rows.labelOf(row) + 1] = count;
    else {
      for (let k = 0; k < count; k++) {
        const group = columns.labelOf(list.column[used[k]]) + 1;
        next[group] = next[group] + 1;
      }
    }
  }
  for (let group = 0; group < groups; group++) next[group + 1] = next[group + 1] + next[group];
  answer.fromCount = answer.toCount = next[groups];
  const from = (answer.from = I32.allocate(next[groups]));
  const to = (answer.to = I32.allocate(next[groups]));
  const flow = (answer.flow = F64.allocate(next[groups]));

  for (let row = 0; row < rows.count; row++) {
    const rowLabel = rows.labelOf(row);
    for (let k = 0, count = findUsed(list, row, columns.count, used); k < count; k++) {
      const columnLabel = columns.labelOf(list.column[used[k]]);
      const group = model.transposed ? columnLabel : rowLabel;
      const entry = next[group];
      next[group] = entry + 1;
      from[entry] = group;
      to[entry] = model.transposed ? rowLabel : columnLabel;
      flow[entry] = list.flow[used[k]];
    }
  }
  sortPlaces(answer, next, groups, model.places.count);

  answer.supplyPrices = model.groups.inUserOrder(model.groups.price);
  answer.demandPrices = model.places.inUserOrder(model.places.price);
  answer.unserved = model.groups.inUserOrder(model.groups.idle);
  answer.spare = model.places.inUserOrder(model.places.idle);
}

/** For a search that stopped before it had a plan that obeys the rules: an empty plan, at an infinite cost. */
export function writeNoPlan(model: Model, lowerBound: f64, answer: Answer): void {
  const groups = model.groups;
  const places = model.places;
  answer.objective = answer.gap = Infinity;
  answer.lowerBound = lowerBound;
  answer.marginalError = 1;
  answer.fromCount = answer.toCount = 0;
  answer.costliest = 0;
  answer.supplyPrices = F64.filled(groups.count, 0);
  answer.demandPrices = F64.filled(places.count, 0);
  answer.unserved = groups.inUserOrder(groups.mass);
  answer.spare = places.inUserOrder(places.mass);
}

function findUsed(list: RouteList, row: i32, columns: i32, used: I32): i32 {
  let count = 0;
  for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
    used[count] = k;
    count += i32(list.flow[k] > 0) & i32(list.column[k] < columns);
  }
  return count;
}

function sortPlaces(answer: Answer, ends: I32, groups: i32, places: i32): void {
  const position = mark();
  const key = F64.allocate(places);
  const item = I32.allocate(places);
  const unsorted = F64.allocate(places);
  for (let group = 0, first = 0; group < groups; first = ends[group++]) {
    const count = ends[group] - first;
    const to = answer.to.from(first);
    const flow = answer.flow.from(first);
    let sorted = 1;
    while (sorted < count && to[sorted - 1] < to[sorted]) sorted++;
    if (sorted >= count) continue;
    for (let k = 0; k < count; k++) {
      key[k] = to[k];
      item[k] = k;
      unsorted[k] = flow[k];
    }
    sortByKey(key, item, 0, count);
    for (let k = 0; k < count; k++) {
      to[k] = <i32>key[k];
      flow[k] = unsorted[item[k]];
    }
  }
  rewind(position);
}
