// Reads the plan of `warmStart` into the core form.
import { F64, I32 } from "../memory/views";
import { Core } from "../problem/core";
import { tidyPrices } from "../problem/prices";
import { Model, WarmPlan } from "../problem/model";
import { negligibleMass } from "../problem/shortage";
import { RouteList } from "../routes/list";

/** A line with more slack than this share of its mass is not full, however large the others are. */
const LINE_ROUNDING = 1e-12;

/** Has the core's routes answer `appendRow` with all that lead to a column with mass. */
export function admitAllColumns(core: Core): void {
  const prices = F64.filled(core.columns, 0);
  tidyPrices(prices, core.demand, core.columns);
  core.routes.priceColumns(prices);
}

/** The earlier flows on the routes that still exist, cut to their capacities, and slack that takes what they leave. */
export function listWarmFlows(warm: WarmPlan, core: Core, whole: bool): RouteList {
  const first = I32.filled(core.rows, -1);
  const next = I32.allocate(warm.count);
  for (let k = 0; k < warm.count; k++) {
    next[k] = first[warm.row[k]];
    first[warm.row[k]] = k;
  }

  const flows = new RouteList(core.rows, core.columns, true);
  const routes = new RouteList(1, core.columns, true);
  const wanted = F64.filled(core.columns, 0);
  const room = core.demand.resized(core.columns, core.columns);
  const dust = negligibleMass(core) / (core.rows + core.columns);
  admitAllColumns(core);
  for (let row = 0; row < core.rows; row++) {
    for (let k = first[row]; k >= 0; k = next[k]) wanted[warm.column[k]] = whole ? floor(warm.flow[k]) : warm.flow[k];
    let left = core.supply[row];
    routes.count = 0;
    if (left > 0) core.routes.appendRow(row, Infinity, routes);
    // The extra column comes last in its row, and the extra row last of all.
    for (let k = 0; k < routes.count; k++) {
      const column = routes.column[k];
      const isSlack = row >= core.innerRows || column >= core.innerColumns;
      const flow = min(routes.capacity[k], !isSlack ? wanted[column] : row < core.innerRows ? left : room[column]);
      const mass = row < core.innerRows ? core.supply[row] : core.demand[column];
      if (!(flow > (isSlack && !whole ? min(dust, LINE_ROUNDING * mass) : 0))) continue;
      flows.reserve(1);
      flows.push(column, routes.cost[k], routes.congestion[k], routes.capacity[k]);
      flows.flow[flows.count - 1] = flow;
      left -= flow;
      room[column] = room[column] - flow;
    }
    flows.start[row + 1] = flows.count;
    for (let k = first[row]; k >= 0; k = next[k]) wanted[warm.column[k]] = 0;
  }
  return flows;
}

/** Whether flows meet every line's mass. */
export function isBalanced(flows: RouteList, core: Core): bool {
  const room = core.demand.resized(core.columns, core.columns);
  let missed: f64 = 0;
  for (let row = 0; row < core.rows; row++) {
    let left = core.supply[row];
    for (let k = flows.start[row]; k < flows.start[row + 1]; k++) {
      left -= flows.flow[k];
      room[flows.column[k]] = room[flows.column[k]] - flows.flow[k];
    }
    missed += abs(left);
  }
  for (let column = 0; column < core.columns; column++) missed += abs(room[column]);
  return missed <= negligibleMass(core);
}

/** A plan in the core form, without its slack. */
export function warmPlanOf(plan: RouteList, model: Model): WarmPlan {
  const warm = new WarmPlan(0, I32.allocate(plan.count), I32.allocate(plan.count), F64.allocate(plan.count));
  for (let row = 0; row < model.rows.count; row++) {
    for (let k = plan.start[row]; k < plan.start[row + 1]; k++) {
      if (plan.column[k] >= model.columns.count) continue;
      warm.row[warm.count] = row;
      warm.column[warm.count] = plan.column[k];
      warm.flow[warm.count++] = plan.flow[k];
    }
  }
  return warm;
}
