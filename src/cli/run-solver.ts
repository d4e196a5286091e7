import { InvalidProblemError, type Problem, type Progress, type Solution, solve, solveAsync } from "../index.js";
import type { Names } from "../io/index.js";
import type { SolverFlags } from "./flags.js";
import { readingsSection } from "./report/readings.js";
import { formatError, formatNumber } from "./report/text.js";

/** A quicker solve would only make the spinner flicker. */
const SPINNER_DELAY_MS = 300;

/**
 * Without a terminal, the solve runs on this thread: the problem is not copied, and Ctrl-C ends the process at once
 * because nothing handles it. With one, it runs in a worker, which leaves this thread free to draw.
 */
export async function runSolver(problem: Problem, flags: SolverFlags, warmStart?: Solution): Promise<Solution> {
  const { tolerance, method, timeLimit, maxIterations, treeMemory } = flags;
  const options = { tolerance, method, timeLimit, maxIterations, treeMemory, warmStart };
  if (!flags.progress || !process.stderr.isTTY) return solve(problem, options);

  const { default: createSpinner } = await import("yocto-spinner");
  // The spinner answers Ctrl-C by restoring the cursor and exiting with 130.
  const spinner = createSpinner({ text: "Solving" });
  const timer = setTimeout(() => spinner.start(), SPINNER_DELAY_MS);
  const onProgress = (progress: Progress): void => {
    // Setting the text draws it, and only a spinner that has started clears its line.
    if (spinner.isSpinning) spinner.text = describe(progress);
  };
  try {
    return await solveAsync(problem, { ...options, onProgress });
  } finally {
    clearTimeout(timer);
    spinner.stop();
  }
}

function describe({ time, iterations, marginalError, objective, lowerBound, nodes }: Progress): string {
  if (nodes === undefined) {
    return `Solving: ${time.toFixed(0)} s, ${formatNumber(iterations)} iterations, marginal error ${formatError(marginalError)}`;
  }
  const best = objective === undefined || objective === Infinity ? "none yet" : formatNumber(objective);
  return `Searching: ${time.toFixed(0)} s, ${formatNumber(nodes)} nodes, best ${best}, bound ${formatNumber(lowerBound ?? -Infinity)}`;
}

/** Runs `action`, and puts the user's names beside the indices in the solver's complaints. */
export async function withNames<T>(
  { groupNames, placeNames, readings }: Names & { readings?: string[] },
  action: () => T | Promise<T>,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InvalidProblemError)) throw error;
    error.message = error.message.replace(/\b(\w+)\[(\d+)\](?:\[(\d+)\])?/g, (entry, field: string, i, j) => {
      const isRoute = j !== undefined && !/^(supply|demand)$/.test(field);
      const names = isRoute
        ? [groupNames?.[i], placeNames?.[j]]
        : /^(supply|unservedCost|supplyPenalty|perGroup)$/.test(field)
          ? [groupNames?.[i]]
          : [
              /^(demand|crowding|demandPenalty|minimumLoad|placeOpeningCost|perPlace)$/.test(field)
                ? placeNames?.[i]
                : undefined,
            ];
      return names.includes(undefined) ? entry : `${entry} (${names.join(" to ")})`;
    });
    // Totals that differ most often come from a wrong column.
    if (readings?.length) error.message += `\n${readingsSection(readings)}`;
    throw error;
  }
}
