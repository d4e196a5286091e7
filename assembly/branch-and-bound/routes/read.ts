// Fills a network with the routes of the core form.
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { RouteRules } from "../route-rules";
import { admitAllColumns } from "../warm-plan";
import { Network } from "./network";

/** The clock is read after this many routes. */
const ROUTES_PER_CLOCK = 20000;

/** Returns false if time ran out. */
export function readRoutes(network: Network, core: Core, rules: RouteRules, run: Run): bool {
  const list = new RouteList(1, core.columns, true);
  admitAllColumns(core);
  for (let row = 0, nextClock = ROUTES_PER_CLOCK; row < core.rows; row++) {
    if (network.count > nextClock) {
      if (!run.hasTime()) return false;
      nextClock = network.count + ROUTES_PER_CLOCK;
    }
    list.count = 0;
    if (core.supply[row] > 0) core.routes.appendRow(row, Infinity, list);
    rules.selectRow(row);
    for (let k = 0; k < list.count; k++) {
      const column = list.column[k];
      const route = network.addRoute();
      route.row = row;
      route.column = core.rows + column;
      route.cost = list.cost[k];
      route.congestion = list.congestion[k];
      route.softness = 1 / sqrt(route.congestion);
      route.opening = rules.openingCost(column);
      route.least = rules.leastFlow(column);
      if (route.least > 0) network.hasMinimumFlows = true;
      // Where it steepens no envelope, the implied bound is left loose, so that prices carry the whole proof.
      const implied = min(core.supply[row], core.demand[column]);
      route.capacity = min(list.capacity[k], route.isOptional ? implied : 2 * implied);
    }
  }
  network.indexLines();
  if (network.hasMinimumFlows) applyMinimumFlows(network);
  if (core.hasWholeMasses() && hasWholeVertices(network)) network.whole = true;
  if (network.whole) network.dust = network.rounding = 0;
  return true;
}

/** Draws what follows from minimum flows alone. */
function applyMinimumFlows(network: Network): void {
  for (let line = 0; line < network.lines; line++) {
    const first = network.start[line];
    const end = network.start[line + 1];
    const mass = network.mass[line];
    let smallest = Infinity;
    for (let k = first; k < end; k++) smallest = min(smallest, network.incident[k].least);
    // A route that leaves too little for any other must carry the whole line.
    for (let k = first; k < end && smallest > 0; k++) {
      const route = network.incident[k];
      if (route.least + smallest > mass + network.dust) route.least = max(route.least, mass);
    }
  }
  for (let k = 0; k < network.count; k++) {
    const route = network.route(k);
    if (route.capacity < route.least - network.dust) route.capacity = 0;
    else if (route.capacity <= route.least) {
      // With only one flow to carry, congestion is a cost like any other.
      route.least = route.capacity;
      route.cost += route.congestion * route.capacity;
      route.congestion = 0;
      route.softness = Infinity;
    }
  }
}

/** Without congestion, the best plan on any open routes is a vertex, and whole data have whole vertices. */
function hasWholeVertices(network: Network): bool {
  for (let k = 0; k < network.count; k++) {
    const route = network.route(k);
    if (route.capacity == 0) continue;
    if (route.congestion > 0 || route.capacity != floor(route.capacity) || route.least != floor(route.least))
      return false;
  }
  return true;
}
