import { holdsNoPlan } from "../plan.js";
import { explainInfeasible } from "../problem/infeasible.js";
import type { Balance } from "../problem/masses.js";
import { placesMayClose } from "../problem/rules.js";
import type { Shape } from "../problem/size.js";
import type { InfeasibleSolution, PlannedSolution, Problem, Solution, Stats } from "../types.js";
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
  "sorting",
];

/** In the order of assembly/answer/answer.ts. */
const REASONS: InfeasibleSolution["reason"][] = [
  "groups-unplaced",
  "places-unfilled",
  "minimum-unmet",
  "rules-conflict",
];

const NO_PLAN =
  "The search stopped before it found a plan that obeys every rule, so the plan is empty; allow it longer.";

/** People write numbers this large to mean "forbidden". */
const FORBIDDING_COST = 1e30;

function describeRest(gap: number): string {
  const proof = gap < 0.1 ? `are proved least only to within ${gap.toPrecision(2)} of their sum` : "may not be least";
  return (
    `The plan pays penalties that dwarf its other costs, and those other costs ${proof}. ` +
    "Lower the penalties, or forbid such routes with Infinity and give unservedCost."
  );
}

function listOpenPlaces({ mustOpen = [] }: Problem, used: Int32Array): Int32Array {
  return Int32Array.from(new Set([...mustOpen, ...used])).sort();
}

/** Copies out the report of assembly/boundary/report.ts. The caller sets `stats.time`. */
export function readAnswer(
  workspace: Workspace,
  report: Address,
  problem: Problem,
  shape: Shape,
  balance: Balance,
): Solution {
  const { doubles } = workspace;
  let index = report >>> 3;
  const next = (): number => doubles[index++];

  const status = STATUSES[next()];
  const stats: Stats = { method: ALGORITHMS[next()], iterations: next(), scans: next(), nodes: next(), time: 0 };
  const objective = next();
  const lowerBound = next();
  const gap = next();
  const marginalError = next();
  const unprovedRest = next();
  const costliest = next();
  const shortfall = next();
  const reason = REASONS[next()];
  const fromCount = next();
  const toCount = next();
  const from = workspace.readIntegers(next(), fromCount);
  const to = workspace.readIntegers(next(), toCount);
  const { warnings } = balance;
  if (status === "infeasible") {
    const infeasible: InfeasibleSolution = { status, reason, groups: from, places: to, shortfall, warnings, stats };
    const explanation = explainInfeasible(problem, infeasible);
    if (explanation) warnings.push(explanation);
    return infeasible;
  }
  if (costliest >= FORBIDDING_COST) {
    warnings.push(`The plan uses a route that costs ${costliest}; if it was meant to be forbidden, write Infinity.`);
  }
  if (unprovedRest !== 0 && (status === "optimal" || status === "stalled")) warnings.push(describeRest(unprovedRest));
  const solution: PlannedSolution = {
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
  if (placesMayClose(problem)) solution.openPlaces = listOpenPlaces(problem, to);
  if (holdsNoPlan(solution)) warnings.push(NO_PLAN);
  return solution;
}
