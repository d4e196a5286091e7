// Names the groups or places behind a conflict of searched rules, where a short argument shows it.
import { RouteRules } from "../branch-and-bound/route-rules";
import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { Sum } from "../numeric/sum";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { Answer } from "./answer";
import { listMarked } from "./witness";

/** An amount exceeds another only by more than this share, which rounding cannot explain. */
const ROUNDING = 1e-12;

/** Groups that fit nowhere, or else too few seats in the places that may open. The shortfall is 0 if neither holds. */
export function writeConflict(model: Model, answer: Answer): void {
  const groups = model.groups;
  const isStranded = findStranded(model);
  const needed = new Sum();
  const shortfall = new Sum();
  for (let k = 0; k < groups.count; k++) {
    const need = groups.leastOf(k);
    if (!need) isStranded[k] = 0;
    needed.add(need);
    shortfall.add(isStranded[k] * need);
  }
  answer.from = I32.allocate(groups.count);
  answer.to = I32.allocate(model.places.count);
  answer.fromCount = listMarked(groups, isStranded, answer.from);
  answer.toCount = 0;
  answer.shortfall = shortfall.value;
  if (answer.fromCount) return;

  const seats = listRoomiest(model, answer.to);
  if (needed.value - seats <= ROUNDING * needed.value) return;
  answer.toCount = model.maxOpenPlaces;
  answer.shortfall = needed.value - seats;
}

/** Whether some group alone shows that the rules conflict, so that no search is needed. */
export function strandsSomeone(model: Model): bool {
  if (!model.minimumFlow || model.groups.atMost) return false;
  const isStranded = findStranded(model);
  for (let k = 0; k < model.groups.count; k++) if (isStranded[k]) return true;
  return false;
}

/** 1 for each group whose routes have room for it, but not in flows that meet their minimums. */
function findStranded(model: Model): F64 {
  const source = model.routes;
  const groups = model.groups;
  const rules = new RouteRules(model);
  const routes = new RouteList(1, source.columns, source.bounded);
  const allRoom = F64.filled(groups.count, 0);
  // Of the routes that can carry their minimum.
  const usableRoom = F64.filled(groups.count, 0);
  const widest = F64.filled(groups.count, 0);
  const smallest = F64.filled(groups.count, Infinity);
  source.priceColumns(F64.filled(source.columns, 0));
  for (let row = 0; row < source.rows; row++) {
    routes.count = 0;
    source.appendRow(row, Infinity, routes);
    rules.selectRow(row);
    for (let k = 0; k < routes.count; k++) {
      const column = routes.column[k];
      const group = model.transposed ? column : row;
      const room = min(routes.capacityOf(k), model.places.most[model.transposed ? row : column]);
      const least = (1 - ROUNDING) * rules.leastFlow(column);
      allRoom[group] = allRoom[group] + room;
      if (room < least) continue;
      usableRoom[group] = usableRoom[group] + room;
      widest[group] = max(widest[group], room);
      smallest[group] = min(smallest[group], least);
    }
  }
  const isStranded = F64.allocate(groups.count);
  for (let k = 0; k < groups.count; k++) {
    const size = (1 - ROUNDING) * groups.mass[k];
    const mostFlows = floor(groups.mass[k] / smallest[k]);
    isStranded[k] = f64(allRoom[k] >= size && (usableRoom[k] < size || mostFlows * widest[k] < size));
  }
  return isStranded;
}

/** Lists the places with the most seats together, of any that may be open at once, and returns those seats. */
function listRoomiest(model: Model, list: I32): f64 {
  const places = model.places;
  const most = places.inUserOrder(places.most);
  const rank = F64.allocate(places.count);
  for (let k = 0; k < places.count; k++) rank[places.labelOf(k)] = places.mayClose(k) ? -places.most[k] : -Infinity;
  const sorted = rank.resized(places.count, places.count);
  sortByKey(sorted, I32.range(places.count), 0, places.count);
  // Of equally roomy places, the first are taken.
  const last = model.maxOpenPlaces - 1;
  let ties = 0;
  while (ties <= last && sorted[last - ties] == sorted[last]) ties++;
  const seats = new Sum();
  for (let k = 0, count = 0; count <= last; k++) {
    if (rank[k] > sorted[last] || (rank[k] == sorted[last] && ties-- <= 0)) continue;
    list[count++] = k;
    seats.add(most[k]);
  }
  return seats.value;
}
