import type { Plan, PlannedSolution, Problem } from "hqot";
import { costParts, loadsOf, sum } from "../../../src/cli/costs.js";
import { seatSavings } from "../../../src/cli/seat-savings.js";
import type { Case } from "../case.js";
import type { Places, PlanPicture, PlanView, RouteChange } from "../protocol.js";
import { flowMapOf } from "./flow-map.js";
import { heatmapOf } from "./heatmap.js";

/** A case solved at the visitor's settings. */
export interface Solved {
  shown: Case;
  problem: Problem;
  solution: PlannedSolution;
  warmStarted: boolean;
  /** The optimum without congestion, unless it took too long to prove. */
  linear?: PlannedSolution;
}

const GAINS_LISTED = 10;

/** What `other` puts on each route of `plan`. Both are in row-major order. */
function flowAlong(plan: Plan, other: Plan): Float64Array {
  const key = ({ from, to, columns }: Plan, k: number): number => from[k] * columns + to[k];
  let next = 0;
  return plan.flow.map((_, k) => {
    while (key(other, next) < key(plan, k)) next++;
    return key(other, next) === key(plan, k) ? other.flow[next] : 0;
  });
}

function realCost({ problem, solution: own }: Solved, solution: PlannedSolution): number {
  return solution === own ? own.objective : sum(Object.values(costParts(problem, solution)));
}

export function pictureOf(solved: Solved, solution: PlannedSolution): PlanPicture {
  const { shown, linear } = solved;
  const { status, gap, stats, plan } = solution;
  return {
    status,
    gap,
    seconds: stats.time,
    cost: realCost(solved, solution),
    routesUsed: plan.flow.length,
    heatmap: heatmapOf(shown, plan, (linear ?? solution).plan),
    map: flowMapOf(shown, solution, linear && flowAlong(plan, linear.plan)),
  };
}

function effectOf(solved: Solved, linear: PlannedSolution): PlanView["effect"] {
  const { shown, solution } = solved;
  const { from, to, flow } = solution.plan;
  const gainOf = ({ before, after }: RouteChange): number => after - before;
  const gains: RouteChange[] = [];
  let moved = 0;
  flowAlong(solution.plan, linear.plan).forEach((before, k) => {
    const gain = flow[k] - before;
    if (gain <= 1e-7 * flow[k]) return;
    moved += gain;
    if (gains.length === GAINS_LISTED && gain <= gainOf(gains[GAINS_LISTED - 1])) return;
    gains.push({ group: shown.groupNames[from[k]], place: shown.placeNames[to[k]], before, after: flow[k] });
    gains.sort((a, b) => gainOf(b) - gainOf(a)).splice(GAINS_LISTED);
  });
  return { moved, gains, linearCost: realCost(solved, linear), linearRoutes: linear.plan.flow.length };
}

function placesOf({ shown, problem, solution }: Solved): Places {
  const { savings, donors } = seatSavings(problem, solution);
  return {
    names: shown.placeNames,
    loads: loadsOf(solution),
    seats: new Float64Array(problem.demand),
    prices: savings,
    meaning:
      solution.status !== "optimal" || problem.openingCost !== undefined
        ? "none"
        : donors
          ? "moved-seat"
          : "added-seat",
  };
}

export function planViewOf(solved: Solved): PlanView {
  const { problem, solution, linear, warmStarted } = solved;
  return {
    ...pictureOf(solved, solution),
    marginalError: solution.marginalError,
    warnings: solution.warnings,
    warmStarted,
    parts: costParts(problem, solution),
    placed: sum(solution.plan.flow),
    unserved: sum(solution.unserved),
    places: placesOf(solved),
    effect: linear && solution.status === "optimal" && !problem.entropy ? effectOf(solved, linear) : undefined,
  };
}
