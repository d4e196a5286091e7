// What `hqot compare` and the playground share to set the paper's models beside each other.
import type { PlannedSolution, Problem } from "../index.js";
import { costParts, sum } from "./costs.js";

/**
 * Parameters that make the other models as smooth as the heterogeneous one is at its optimum: the one congestion that
 * costs that plan the same, and the entropy whose curvature α/π equals 2a on average.
 */
export function matchingParameters(
  problem: Problem,
  solution: PlannedSolution,
): { homogeneous: number; entropic: number } {
  const { congestion = 0 } = costParts(problem, solution);
  const { flow } = solution.plan;
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return {
    homogeneous: rounded(congestion / sum(flow.map((amount) => amount * amount))),
    entropic: rounded((2 * congestion) / sum(flow)),
  };
}
