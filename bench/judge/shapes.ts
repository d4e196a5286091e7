import type { PlannedSolution } from "hqot";
import type { Shaped } from "../shapes.js";
import { judgeByVerify } from "./by-verify.js";
import { type Judged, judgeSolution } from "./solution.js";

/** The judge knows no planning fields, so a shape that has them is judged by `verify`. */
export function judgeShape(problem: Shaped, solution: PlannedSolution): Judged {
  return (problem.balance || problem.capacity ? judgeByVerify : judgeSolution)(problem, solution);
}
