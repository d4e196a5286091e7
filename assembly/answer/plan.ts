import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { Answer } from "./answer";

/**
 * Writes the list's positive flows in the user's row-major order, with the prices and what is left idle. The list is
 * overwritten, so that the plan adds little to a solve's memory.
 */
export function writePlan(model: Model, list: RouteList, answer: Answer): void {
  const rows = model.rows;
  const columns = model.columns;
  const groups = model.groups.count;
  const row = I32.allocate(list.start[rows.count]);
  const column = list.column;
  const flow = list.flow;
  let count = 0;
  let unsorted = 0;
  for (let i = 0, k = 0, inner = columns.count; i < rows.count; i++) {
    for (let last = -1; k < list.start[i + 1]; k++) {
      const j = column[k];
      const amount = flow[k];
      row[count] = i;
      column[count] = j;
      flow[count] = amount;
      count += i32(amount > 0) & i32(j < inner);
      unsorted |= i32(j < last);
      last = j;
    }
  }
  if (rows.label.exists) for (let k = 0; k < count; k++) row[k] = rows.label[row[k]];
  if (columns.label.exists) for (let k = 0; k < count; k++) column[k] = columns.label[column[k]];
  answer.fromCount = answer.toCount = count;
  answer.from = model.transposed ? column : row;
  answer.to = model.transposed ? row : column;
  answer.flow = flow;
  if (model.transposed || rows.label.exists) sortGroups(answer, groups, list.cost);
  if (unsorted || rows.label.exists || columns.label.exists) sortPlaces(answer, model.places.count);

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

/** Keeps the order of each group's entries. The flows are moved into `flow`. */
function sortGroups(answer: Answer, groups: i32, flow: F64): void {
  const count = answer.fromCount;
  const from = answer.from;
  const next = I32.filled(groups + 1, 0);
  const to = I32.allocate(count);
  for (let k = 0; k < count; k++) next[from[k] + 1] = next[from[k] + 1] + 1;
  for (let group = 0; group < groups; group++) next[group + 1] = next[group + 1] + next[group];
  for (let k = 0; k < count; k++) {
    const entry = next[from[k]];
    next[from[k]] = entry + 1;
    to[entry] = answer.to[k];
    flow[entry] = answer.flow[k];
  }
  for (let group = 0, k = 0; group < groups; group++) while (k < next[group]) from[k++] = group;
  answer.to = to;
  answer.flow = flow;
}

function sortPlaces(answer: Answer, places: i32): void {
  const position = mark();
  const key = F64.allocate(places);
  const item = I32.allocate(places);
  const unsorted = F64.allocate(places);
  const from = answer.from;
  for (let first = 0, end = 0; first < answer.fromCount; first = end) {
    while (end < answer.fromCount && from[end] == from[first]) end++;
    const count = end - first;
    const to = answer.to.from(first);
    const flow = answer.flow.from(first);
    let sorted = 1;
    while (sorted < count && to[sorted - 1] < to[sorted]) sorted++;
    if (sorted >= count) continue;
    // Later scans add only a few routes after those of the first, so the rest are sorted alone and merged in.
    let rest = count - sorted;
    for (let k = 0; k < rest; k++) {
      key[k] = to[sorted + k];
      item[k] = k;
      unsorted[k] = flow[sorted + k];
    }
    sortByKey(key, item, 0, rest);
    while (rest-- > 0) {
      const place = <i32>key[rest];
      for (; sorted > 0 && to[sorted - 1] > place; sorted--) {
        to[sorted + rest] = to[sorted - 1];
        flow[sorted + rest] = flow[sorted - 1];
      }
      to[sorted + rest] = place;
      flow[sorted + rest] = unsorted[item[rest]];
    }
  }
  rewind(position);
}
