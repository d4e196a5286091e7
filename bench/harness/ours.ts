import { solve, type PlannedSolution, type Solution, type SolveOptions } from "hqot";
import type { Case } from "../judge/index.js";
import { judgeShape } from "../judge/shapes.js";
import { type Judged, judgeSolution, planned } from "../judge/solution.js";
import type { Shaped } from "../shapes.js";
import { time, type Timed, timeInTurns, timeOnce } from "./timing.js";

export interface Ours extends Judged {
  seconds: number;
  solution: PlannedSolution;
}

/** Keeps a run finite if a solve goes astray. */
export const TIME_LIMIT = 60;

type Call = [problem: Case, options?: SolveOptions];

function limited(...[problem, options]: Call): () => Solution {
  const withLimit = { timeLimit: TIME_LIMIT, ...options };
  return () => solve(problem, withLimit);
}

function judged(problem: Case, { seconds, result }: Timed<Solution>): Ours {
  const solution = planned(result);
  return { seconds, solution, ...judgeSolution(problem, solution) };
}

/** Times the whole `solve` call and judges its answer. */
export function timeSolve(problem: Case, options?: SolveOptions): Ours {
  return judged(problem, time(limited(problem, options)));
}

/** Times one `solve` call each time that it is called. */
export function timerOf(problem: Case): () => number {
  const call = limited(problem);
  return () => timeOnce(call).seconds;
}

/** Samples briefly, as there are many shapes. */
export function timeShape(problem: Shaped): Ours {
  const { seconds, result } = time(limited(problem), 0.2);
  const solution = planned(result);
  return { seconds, solution, ...judgeShape(problem, solution) };
}

export function timePair(first: Call, second: Call): [Ours, Ours] {
  const timed = timeInTurns([limited(...first), limited(...second)]);
  return [judged(first[0], timed[0]), judged(second[0], timed[1])];
}
