import { Flows } from "../../../assembly/convex/dual/flows";
import { Newton } from "../../../assembly/convex/dual/newton";
import { Core } from "../../../assembly/problem/core";
import { Candidates } from "../../../assembly/routes/candidates";
import { Run } from "../../../assembly/run";

/** Takes one step of any length from prices of 0, with every route listed. Returns the share of the error that it leaves. */
export function stepOnce(core: Core): f64 {
  core.prices.fill(0);
  const candidates = new Candidates(core, new Run(1e-9, Infinity, false));
  candidates.quota = core.columns;
  candidates.setMargins(1e9);
  candidates.refresh();
  const flows = new Flows(candidates);
  flows.load();
  const before = flows.error;
  const newton = new Newton(flows);
  newton.radius = 1e9;
  newton.step(0);
  return flows.error / before;
}
