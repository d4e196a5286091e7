import type { PlannedSolution } from "hqot";
import type { Answer } from "../../../src/report/answer.js";
import { costParts, sum } from "../../../src/report/costs.js";
import { findingsOf } from "../../../src/report/findings.js";
import { type Baseline, flowMapOf } from "../../../src/report/map.js";
import { flowAlong } from "../../../src/report/routes.js";
import { ROWS_LISTED } from "../../limits.js";
import type { Case } from "../case.js";
import type { PlanPicture, PlanView, RouteChange } from "../protocol.js";
import { heatmapOf } from "./heatmap.js";

/** A case solved at the visitor's settings. */
export interface Solved extends Answer {
  shown: Case;
  warmStarted: boolean;
  /** The optimum without congestion, unless it took too long to prove. */
  linear?: PlannedSolution;
}

function realCost({ study: { problem }, solution: own }: Solved, solution: PlannedSolution): number {
  return solution === own ? own.objective : sum(Object.values(costParts(problem, solution)));
}

export function pictureOf(solved: Solved, solution: PlannedSolution): PlanPicture {
  const { shown, study, linear } = solved;
  const baseline: Baseline | undefined = study.today
    ? { kind: "today", plan: study.today }
    : linear && { kind: "linear", plan: linear.plan };
  const { status, gap, stats, plan } = solution;
  return {
    status,
    gap,
    seconds: stats.time,
    cost: realCost(solved, solution),
    routesUsed: plan.flow.length,
    heatmap: heatmapOf(shown, plan, (linear ?? solution).plan),
    map: shown.geography && flowMapOf(study, shown.geography, solution, baseline),
  };
}

function effectOf(solved: Solved, linear: PlannedSolution): PlanView["effect"] {
  const { solution } = solved;
  const { groupNames, placeNames } = solved.shown.study;
  const { from, to, flow } = solution.plan;
  const gainOf = ({ before, after }: RouteChange): number => after - before;
  const gains: RouteChange[] = [];
  let moved = 0;
  flowAlong(solution.plan, linear.plan).forEach((before, k) => {
    const gain = flow[k] - before;
    if (gain <= 1e-7 * flow[k]) return;
    moved += gain;
    if (gains.length === ROWS_LISTED && gain <= gainOf(gains[ROWS_LISTED - 1])) return;
    gains.push({ group: groupNames[from[k]], place: placeNames[to[k]], before, after: flow[k] });
    gains.sort((a, b) => gainOf(b) - gainOf(a)).splice(ROWS_LISTED);
  });
  return { moved, gains, linearCost: realCost(solved, linear), linearRoutes: linear.plan.flow.length };
}

export function planViewOf(solved: Solved): PlanView {
  const { study, solution, linear, warmStarted } = solved;
  return {
    ...pictureOf(solved, solution),
    warmStarted,
    findings: findingsOf(solved, ROWS_LISTED),
    placed: sum(solution.plan.flow),
    effect: linear && solution.status === "optimal" && !study.problem.entropy ? effectOf(solved, linear) : undefined,
  };
}
