import { exchangePeople } from "../../../assembly/convex/rounding/exchanges";
import { Repair } from "../../../assembly/convex/rounding/repair";
import { F64 } from "../../../assembly/memory/views";
import { Core } from "../../../assembly/problem/core";
import { Feasibility } from "../../../assembly/problem/feasibility";
import { Candidates } from "../../../assembly/routes/candidates";
import { Run } from "../../../assembly/run";
import { getFlows, setFlows } from "./core";

/** Whether a maximum flow finds a plan, once Newton's method has lost every price. */
export function isFeasibleWithoutPrices(core: Core): bool {
  core.rowPrice.fill(core.rows, NaN);
  core.columnPrice.fill(core.columns, NaN);
  return new Feasibility().check(new Candidates(core, new Run(1e-9, Infinity, false)));
}

/** Rounds a matrix of flows in place, and mends it by exchanges. Returns whether it is then optimal. */
export function exchange(core: Core, flow: F64): bool {
  const candidates = new Candidates(core, new Run(1e-9, Infinity, false));
  candidates.setMargins(1e9);
  candidates.refresh();
  setFlows(candidates.list, flow);
  const solved = exchangePeople(candidates);
  getFlows(candidates.list, flow);
  return solved;
}

/**
 * Mends a matrix of flows in place, at first on the routes within `margin` of breaking even. Returns 1 if they are
 * optimal, −1 if there is no plan, and 0 if it gave up.
 */
export function repair(core: Core, flow: F64, unit: f64, margin: f64): i32 {
  const candidates = new Candidates(core, new Run(1e-9, Infinity, false));
  candidates.setMargins(margin);
  candidates.refresh();
  setFlows(candidates.list, flow);
  const feasibility = new Feasibility();
  const paths = new Repair(candidates, feasibility, unit, margin);
  const solved = paths.solve();
  getFlows(candidates.list, flow);
  return i32(solved) - i32(feasibility.refuted);
}
