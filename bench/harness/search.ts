// Rows for solvers that search a tree, whose bounds no prices can check.

import { solve, type SolveOptions } from "hqot";
import { type Case, type Flows, judge, PROVED } from "../judge/index.js";
import { planned } from "../judge/solution.js";
import { duration, percent } from "./format.js";
import { time, type Timed } from "./timing.js";

export interface SearchAnswer {
  optimal: boolean;
  /** Undefined if it was stopped before it found one. */
  plan?: Flows;
  /** No plan costs less, says the solver. */
  bound: number;
  nodes: number;
}

export interface Search extends SearchAnswer {
  seconds: number;
  /** What the judge makes of the plan; Infinity without a feasible one. */
  objective: number;
  gap: number;
  sound: boolean;
}

export function ourSearch(problem: Case, options: SolveOptions, sampling?: number): Timed<SearchAnswer> {
  return time(() => {
    const { status, plan, lowerBound, stats } = planned(solve(problem, options));
    return { optimal: status === "optimal", plan, bound: lowerBound, nodes: stats.nodes };
  }, sampling);
}

function balancedCost(problem: Case, plan: Flows): number {
  const { marginalError, objective } = judge(problem, plan, 0);
  return marginalError === 0 ? objective : Infinity;
}

/** Costs each plan, and holds each bound against the cheapest. An unsound first answer, which is ours, fails the run. */
export function judgeSearches(
  problem: Case,
  runs: Timed<SearchAnswer>[],
  costOf = (plan: Flows): number => balancedCost(problem, plan),
): Search[] {
  const objectives = runs.map(({ result: { plan } }) => (plan ? costOf(plan) : Infinity));
  const cheapest = Math.min(...objectives);
  const searches = runs.map(({ seconds, result }, k) => {
    const objective = objectives[k];
    const gap = objective === Infinity ? Infinity : Math.max(0, (objective - result.bound) / Math.abs(objective));
    const sound = result.bound <= cheapest + PROVED * Math.abs(cheapest) && (!result.optimal || gap <= PROVED);
    return { ...result, seconds, objective, gap, sound };
  });
  if (!searches[0].sound) process.exitCode = 1;
  return searches;
}

/** The time to proof or the gap left, then the plan's cost. */
export function searchCells({ optimal, seconds, gap, objective, sound }: Search): [string, string] {
  const cost = objective === Infinity ? "no plan" : objective.toFixed(2);
  if (!sound) return ["WRONG", cost];
  return [optimal ? duration(seconds) : gap === Infinity ? "timed out" : `gap ${percent(gap)}`, cost];
}

/** Proved sooner, or left with the smaller gap. */
export function ahead(ours: Search, peer: Search): boolean {
  if (!ours.sound) return false;
  return peer.optimal ? ours.optimal && ours.seconds < peer.seconds : ours.gap < peer.gap;
}
