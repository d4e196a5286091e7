import { branchingField, checkOptions, checkProblemFields, METHODS } from "./problem/fields.js";
import { checkMasses } from "./problem/masses.js";
import { checkRules } from "./problem/rules.js";
import { checkSize } from "./problem/size.js";
import type { Problem, Progress, Solution, SolveOptions } from "./types.js";
import type { Watcher } from "./wasm/kernel.js";
import { layOutModel } from "./wasm/lay-out-model.js";
import { blameMemory } from "./wasm/out-of-memory.js";
import { readAnswer } from "./wasm/read-answer.js";
import { withWorkspace } from "./wasm/workspace.js";

function watch(options: SolveOptions, elapsed: () => number): Watcher | undefined {
  const { timeLimit = Infinity, onProgress } = options;
  if (timeLimit === Infinity && !onProgress) return undefined;
  // The limit is read anew each time, so that a caller can lower it to end a solve with its best plan.
  const timeIsUp = (): boolean => elapsed() >= (options.timeLimit ?? Infinity);
  return {
    timeIsUp,
    reportProgress(iterations, marginalError, objective, lowerBound, nodes) {
      const progress: Progress = { iterations, time: elapsed(), marginalError };
      onProgress?.(Number.isNaN(lowerBound) ? progress : { ...progress, objective, lowerBound, nodes });
      return timeIsUp();
    },
  };
}

/**
 * Minimises Σ d + cπ + aπ² over plans π ≥ 0 with row sums `supply` and column sums `demand`.
 * The status is "optimal" only when that is proved over every route.
 *
 * @throws InvalidProblemError if the problem or an option is malformed, or the problem is too large.
 */
export function solve(problem: Problem, options: SolveOptions = {}): Solution {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  checkProblemFields(problem);
  checkOptions(problem, options);
  const { method = "auto", tolerance = 1e-9, maxIterations = Infinity, treeMemory = 2 ** 28 } = options;
  const shape = checkSize(problem, method === "branch-and-bound" || branchingField(problem) !== undefined);
  checkRules(problem, shape);
  const balance = checkMasses(problem);

  const solution = withWorkspace((workspace) => {
    let inputBytes = Infinity;
    workspace.blame = (availableBytes) => blameMemory(problem, shape, inputBytes, availableBytes);
    const model = layOutModel(workspace, problem, shape, balance, options.warmStart);
    inputBytes = workspace.kernel.mark() >>> 0;
    workspace.watcher = watch(options, elapsed);
    const watched = workspace.watcher !== undefined;
    const report = workspace.kernel.solve(
      model,
      METHODS.indexOf(method),
      tolerance,
      maxIterations,
      treeMemory,
      watched,
    );
    return readAnswer(workspace, report, problem, shape, balance);
  });
  solution.stats.time = elapsed();
  return solution;
}
