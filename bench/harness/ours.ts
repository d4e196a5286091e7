import { solve, type PlannedSolution, type SolveOptions } from "hqot";
import type { Case } from "../judge/index.js";
import { type Judged, judgeSolution, planned } from "../judge/solution.js";
import { time } from "./timing.js";

export interface Ours extends Judged {
  seconds: number;
  solution: PlannedSolution;
}

/** Keeps a run finite if a solve goes astray. */
const TIME_LIMIT = 60;

/** Times the whole `solve` call and judges its answer. */
export function timeSolve(problem: Case, options?: SolveOptions): Ours {
  const limited = { timeLimit: TIME_LIMIT, ...options };
  const { seconds, result } = time(() => solve(problem, limited));
  const solution = planned(result);
  return { seconds, solution, ...judgeSolution(problem, solution) };
}
