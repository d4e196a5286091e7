// The convex solver finds a large problem's root prices far sooner than shortest paths from nothing would.
import { F64, I32 } from "../../memory/views";
import { Model } from "../../problem/model";
import { reduce } from "../../problem/reduce";
import { Side } from "../../problem/side";
import { RouteList } from "../../routes/list";
import { SparseRoutes } from "../../routes/sparse";
import { RouteValues } from "../../routes/values";
import { Run } from "../../run";
import { convexSolver } from "../convex-run";
import { Network } from "./network";

const TOLERANCE = 1e-11;

function sideOf(mass: F64, count: i32): Side {
  return new Side(count, mass, false, F64.none(), F64.none(), F64.allocate(count));
}

/**
 * Solves the convex problem whose marginal costs meet the envelopes' at no flow and at full flow, and gives the network
 * its prices. Returns its flows, on the routes that it found worth looking at; null if a limit was hit or
 * there are none.
 */
export function preview(network: Network, run: Run): RouteList | null {
  const rows = network.rows;
  const columns = network.lines - rows;
  const column = I32.allocate(network.count);
  const cost = F64.allocate(network.count);
  const congestion = new RouteValues(F64.allocate(network.count), true);
  const capacity = new RouteValues(F64.allocate(network.count), true);
  const routes = new SparseRoutes(rows, columns, network.start, column, cost, congestion, capacity);
  const model = new Model(routes, sideOf(network.mass, rows), sideOf(network.mass.from(rows), columns), false);
  model.integer = network.whole && !network.isFractional;
  model.leastCongestion = Infinity;
  model.restricted = network.hasMinimumFlows;
  for (let k = 0; k < network.count; k++) {
    const route = network.route(k);
    const curvature = route.upper > 0 ? max(0, route.congestion - (0.5 * (route.slope - route.cost)) / route.upper) : 0;
    column[k] = route.column - rows;
    cost[k] = route.slope;
    congestion.values[k] = curvature;
    capacity.values[k] =
      route.upper < min(network.mass[route.row], network.mass[route.column]) ? route.upper : Infinity;
    model.leastCongestion = min(model.leastCongestion, curvature);
    model.greatestCongestion = max(model.greatestCongestion, curvature);
  }

  const core = reduce(model);
  const solver = convexSolver(model, core, run);
  const tolerance = run.tolerance;
  run.tolerance = TOLERANCE;
  const solved = solver.solve(false);
  run.tolerance = tolerance;
  if (!solved) return null;
  for (let line = 0; line < network.lines; line++) {
    const price = line < rows ? core.rowPrice[line] : -core.columnPrice[line - rows];
    network.potential[line] = isFinite(price) ? price : 0;
  }
  return solver.candidates.list;
}
