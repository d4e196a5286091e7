import type { Balance } from "../problem/masses.js";
import type { Shape } from "../problem/size.js";
import type { Solution, Stats } from "../types.js";
import type { Address } from "./kernel.js";
import type { Workspace } from "./workspace.js";

// Both in the order of assembly/run.ts.
const STATUSES: Solution["status"][] = ["optimal", "infeasible", "time-limit", "iteration-limit", "stalled"];
const ALGORITHMS: Stats["method"][] = [
  "coordinate-ascent",
  "newton",
  "network-simplex",
  "shortest-paths",
  "sinkhorn",
  "branch-and-bound",
];

/** People write numbers this large to mean "forbidden". */
const FORBIDDING_COST = 1e30;

/** Copies out the report of assembly/boundary/report.ts. The caller sets `stats.time`. */
export function readAnswer(workspace: Workspace, report: Address, shape: Shape, balance: Balance): Solution {
  const { doubles } = workspace;
  let index = report >>> 3;
  const next = (): number => doubles[index++];

  const status = STATUSES[next()];
  const stats: Stats = { method: ALGORITHMS[next()], iterations: next(), scans: next(), nodes: next(), time: 0 };
  const objective = next();
  const lowerBound = next();
  const gap = next();
  const marginalError = next();
  const costliest = next();
  const shortfall = next();
  const fromCount = next();
  const toCount = next();
  const from = workspace.readIntegers(next(), fromCount);
  const to = workspace.readIntegers(next(), toCount);
  const { warnings } = balance;
  if (status === "infeasible") {
    const reason = balance.supplyAtMost ? "places-unfilled" : "groups-unplaced";
    return { status, reason, groups: from, places: to, shortfall, warnings, stats };
  }
  if (costliest >= FORBIDDING_COST) {
    warnings.push(`The plan uses a route that costs ${costliest}; if it was meant to be forbidden, write Infinity.`);
  }
  return {
    status,
    objective,
    lowerBound,
    gap,
    marginalError,
    plan: { rows: shape.groups, columns: shape.places, from, to, flow: workspace.readDoubles(next(), fromCount) },
    supplyPrices: workspace.readDoubles(next(), shape.groups),
    demandPrices: workspace.readDoubles(next(), shape.places),
    unserved: workspace.readDoubles(next(), shape.groups),
    spare: workspace.readDoubles(next(), shape.places),
    warnings,
    stats,
  };
}
