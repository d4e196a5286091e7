import { F64 } from "../../../assembly/memory/views";
import { Core } from "../../../assembly/problem/core";
import { Model } from "../../../assembly/problem/model";
import { reduce } from "../../../assembly/problem/reduce";
import { Side } from "../../../assembly/problem/side";
import { DenseRoutes } from "../../../assembly/routes/dense";
import { RouteList } from "../../../assembly/routes/list";
import { RouteValues } from "../../../assembly/routes/values";

export function makeSide(count: i32, mass: F64): Side {
  return new Side(count, mass, false, F64.none(), F64.none(), F64.filled(count, 0));
}

/** A balanced dense problem, at its first prices. `capacity` may be absent. */
export function makeCore(rows: Side, columns: Side, cost: F64, congestion: F64, capacity: F64): Core {
  const limits = new RouteValues(capacity.exists ? capacity : F64.filled(1, Infinity), capacity.exists);
  const routes = new DenseRoutes(rows.count, columns.count, cost, new RouteValues(congestion, true), limits);
  const model = new Model(routes, rows, columns, false);
  model.leastCongestion = Infinity;
  for (let k = 0; k < rows.count * columns.count; k++) {
    model.leastCongestion = min(model.leastCongestion, congestion[k]);
    model.greatestCongestion = max(model.greatestCongestion, congestion[k]);
    if (cost[k] == Infinity) model.restricted = true;
  }
  const core = reduce(model);
  core.prices.start();
  return core;
}

export function rowPrices(core: Core): F64 {
  return core.rowPrice;
}

export function columnPrices(core: Core): F64 {
  return core.columnPrice;
}

/** Every allowed route, with its entry of a matrix of flows. */
export function listRoutes(core: Core, flow: F64): RouteList {
  const list = new RouteList(core.rows, core.columns, core.routes.bounded);
  core.routes.priceColumns(F64.filled(core.columns, 0));
  for (let row = 0; row < core.rows; row++) {
    core.routes.appendRow(row, Infinity, list);
    list.start[row + 1] = list.count;
  }
  setFlows(list, flow);
  return list;
}

export function setFlows(list: RouteList, flow: F64): void {
  for (let row = 0; row < list.rows; row++) {
    for (let k = list.start[row]; k < list.start[row + 1]; k++)
      list.flow[k] = flow[row * list.columns + list.column[k]];
  }
}

/** Writes the list's flows as a matrix. */
export function getFlows(list: RouteList, flow: F64): void {
  flow.fill(list.rows * list.columns, 0);
  for (let row = 0; row < list.rows; row++) {
    for (let k = list.start[row]; k < list.start[row + 1]; k++)
      flow[row * list.columns + list.column[k]] = list.flow[k];
  }
}
