import { InvalidProblemError, type Problem, type Solution } from "../index.js";
import type { SolverFlags } from "./flags.js";
import { runSolver } from "./run-solver.js";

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
  if (model === "entropic") Object.assign(variant, { entropy: parameter, integer: false });
  try {
    // The chosen method is meant for the user's own model, and may not solve this one.
    return { model, parameter, solution: await runSolver(variant, { ...flags, method: undefined }) };
  } catch (error) {
    if (error instanceof InvalidProblemError) return { model, parameter, skipped: error.message };
    throw error;
  }
}
