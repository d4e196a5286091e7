import { type PlannedSolution, verify } from "hqot";
import type { Shaped } from "../shapes.js";
import { type Judged, judgeSolution, settle } from "./solution.js";

/** The judge knows no planning fields, so a shape that has them is judged by `verify`. */
export function judgeShape(problem: Shaped, solution: PlannedSolution): Judged {
  if (!problem.balance && !problem.capacity) return judgeSolution(problem, solution);
  const { optimal, objective, marginalError, gap, lowerBound } = verify(problem, solution);
  return settle(solution.status, { objective, marginalError, gap }, lowerBound, optimal);
}
