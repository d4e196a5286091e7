import { type PlannedSolution, type Problem, verify } from "hqot";
import { type Judged, settle } from "./solution.js";

/** For what the judge cannot do: rules that it does not know, or more routes than it can read. */
export function judgeByVerify(problem: Problem, solution: PlannedSolution): Judged {
  const { optimal, objective, marginalError, gap, lowerBound } = verify(problem, solution);
  return settle(solution.status, { objective, marginalError, gap }, lowerBound, optimal);
}
