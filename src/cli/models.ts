import { InvalidProblemError, type PlannedSolution, type Problem, type Solution } from "../index.js";
import { costParts, distance, sum } from "./costs.js";
import type { SolverFlags } from "./flags.js";
import { runSolver } from "./run-solver.js";

const MAX_SPELLED_OUT_ROUTES = 4_000_000;

export const MODEL_NAMES = ["linear", "homogeneous", "heterogeneous", "entropic"] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

export interface ModelResult {
  model: ModelName;
  /** The one congestion of the homogeneous model, or the entropy of the entropic one. */
  parameter?: number;
  solution?: Solution;
  /** Why there is no solution. */
  skipped?: string;
}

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

/** Solves `problem` with its congestion replaced as `model` has it. A model that does not fit is skipped. */
export async function solveModel(
  problem: Problem,
  model: Exclude<ModelName, "heterogeneous">,
  parameter: number | undefined,
  flags: SolverFlags,
): Promise<ModelResult> {
  const variant = { ...problem };
  delete variant.congestion;
  delete variant.entropy;
  if (model !== "linear" && parameter === undefined) {
    return { model, skipped: `There is no congestion to match. Set --${model === "entropic" ? "entropy" : model}.` };
  }
  if (model === "homogeneous") variant.congestion = parameter;
  if (model === "entropic") {
    Object.assign(variant, { entropy: parameter, integer: false });
    spellOutDistances(variant);
  }
  try {
    // The chosen method is meant for the user's own model, and may not solve this one.
    return { model, parameter, solution: await runSolver(variant, { ...flags, method: undefined }) };
  } catch (error) {
    if (error instanceof InvalidProblemError) return { model, parameter, skipped: error.message };
    throw error;
  }
}

/** An entropic plan uses every route, so the solver wants a matrix for it. Large problems keep their points. */
function spellOutDistances(problem: Problem): void {
  const { points, supply, demand } = problem;
  if (!points || supply.length * demand.length > MAX_SPELLED_OUT_ROUTES) return;
  const between = distance(points, supply.length);
  const width = demand.length;
  problem.cost = new Float64Array(supply.length * width).map((_, k) => between(Math.floor(k / width), k % width));
  delete problem.points;
}
