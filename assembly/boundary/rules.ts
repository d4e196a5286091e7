// Puts the planning rules on a model that is being built.
import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { Model, WarmPlan } from "../problem/model";
import { Side } from "../problem/side";
import { SparseRoutes } from "../routes/sparse";
import { StoredRoutes } from "../routes/stored";
import { RouteValues } from "../routes/values";

export function forbidAbove(cost: F64, count: i32, maxCost: f64): void {
  const limit = f64x2.splat(maxCost);
  const forbidden = f64x2.splat(Infinity);
  let k = 0;
  for (; k + 2 <= count; k += 2) {
    const pair = cost.pair(k);
    cost.setPair(k, v128.bitselect(forbidden, pair, f64x2.gt(pair, limit)));
  }
  if (k < count && cost[k] > maxCost) cost[k] = Infinity;
}

/** Row i may not use the columns from `column[start[i]]` up to `start[i + 1]`. */
export function forbidPairs(routes: StoredRoutes, start: I32, column: I32): void {
  if (routes instanceof SparseRoutes) return forbidListedPairs(changetype<SparseRoutes>(routes), start, column);
  for (let row = 0; row < routes.rows; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) routes.cost[row * routes.columns + column[k]] = Infinity;
  }
}

function forbidListedPairs(routes: SparseRoutes, start: I32, column: I32): void {
  const position = mark();
  const forbiddenTo = I32.filled(routes.columns, -1);
  for (let row = 0; row < routes.rows; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) forbiddenTo[column[k]] = row;
    for (let k = routes.start[row]; k < routes.start[row + 1]; k++) {
      if (forbiddenTo[routes.column[k]] == row) routes.cost[k] = Infinity;
    }
  }
  rewind(position);
}

/** A penalty lets lines miss their masses either way, unless those are upper limits already. */
export function setLoadRules(side: Side, penalty: F64, minimumLoad: F64): void {
  side.mayExceed = penalty.exists && !side.atMost;
  side.atMost = side.atMost || penalty.exists;
  side.penalty = penalty;
  side.minimumLoad = minimumLoad;
}

export function setOpeningRules(places: Side, openingCost: F64, mustOpen: F64): void {
  places.openingCost = openingCost;
  places.mustOpen = mustOpen;
}

export function setBranchingRules(model: Model, maxOpenPlaces: i32, minimumFlow: RouteValues | null): void {
  model.maxOpenPlaces = maxOpenPlaces;
  model.minimumFlow = minimumFlow;
}

export function setWarmPlan(model: Model, from: F64, to: F64, flow: F64, count: i32): void {
  const rows = linesOf(model.rows, model.transposed ? to : from, count);
  const columns = linesOf(model.columns, model.transposed ? from : to, count);
  model.warmPlan = new WarmPlan(count, rows, columns, flow);
}

/** The lines that the user knows by these indices. */
function linesOf(side: Side, labels: F64, count: i32): I32 {
  const lineOf = I32.allocate(side.count);
  for (let line = 0; line < side.count; line++) lineOf[side.labelOf(line)] = line;
  const lines = I32.allocate(count);
  for (let k = 0; k < count; k++) lines[k] = lineOf[<i32>labels[k]];
  return lines;
}
