import { Outcome } from "../../../assembly/convex/outcome";
import { priceSpacing } from "../../../assembly/convex/simplex/multiscale";
import { From, NetworkSimplex } from "../../../assembly/convex/simplex/simplex";
import { F64 } from "../../../assembly/memory/views";
import { Core } from "../../../assembly/problem/core";
import { Feasibility } from "../../../assembly/problem/feasibility";
import { Run } from "../../../assembly/run";
import { getFlows, listRoutes } from "./core";

/** Improves a matrix of flows in place. Returns 1 if they are optimal, −1 if there is no plan, and 0 if it gave up. */
export function pivot(core: Core, flow: F64, whole: bool, rounded: bool, finestShare: f64): i32 {
  const list = listRoutes(core, flow);
  const run = new Run(1e-9, Infinity, false);
  const from = rounded ? From.Near : From.Prices;
  const simplex = new NetworkSimplex(core, run, list, new Feasibility(), priceSpacing(core), whole, from);
  const outcome = simplex.solve(finestShare);
  getFlows(list, flow);
  return i32(outcome == Outcome.Converged) - i32(outcome == Outcome.Infeasible);
}
