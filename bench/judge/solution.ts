import type { PlannedSolution, Solution } from "hqot";
import { accuracy, type Case, judge, lowerBound, PROVED, type Verdict, within } from "./index.js";

export interface Judged extends Verdict {
  /** What the solution's prices prove. Peers' plans are measured against it too. */
  bound: number;
  /** The solver says "optimal", and the judge agrees. */
  proved: boolean;
  /** For a table: the accuracy reached, and the status unless it is proved. */
  accuracy: string;
}

export function planned(solution: Solution): PlannedSolution {
  if (solution.status === "infeasible") throw new Error("A feasible workload was called infeasible.");
  return solution;
}

type Answer = Pick<PlannedSolution, "status" | "plan" | "objective" | "supplyPrices" | "demandPrices">;

/** Judges an answer that comes with prices. A false "optimal" fails the run. */
export function judgeSolution(problem: Case, answer: Answer): Judged {
  const bound = lowerBound(problem, answer);
  const verdict = judge(problem, answer.plan, bound);
  const truthful = Math.abs(answer.objective - verdict.objective) <= PROVED * Math.abs(verdict.objective);
  const agreed = truthful && within(verdict, PROVED) && !(problem.integer && verdict.marginalError > 0);
  return settle(answer.status, verdict, bound, agreed);
}

/** Sets a status against whether the answer was found optimal. */
export function settle(status: Answer["status"], verdict: Verdict, bound: number, agreed: boolean): Judged {
  const claimed = status === "optimal";
  const proved = claimed && agreed;
  if (claimed && !proved) process.exitCode = 1;
  const remark = proved ? "" : ` (${claimed ? "WRONG" : status})`;
  return { ...verdict, bound, proved, accuracy: accuracy(verdict) + remark };
}
