import { InvalidProblemError, type Problem, type Solution, solve, solveAsync, type SolveOptions } from "../index.js";
import type { Names } from "../io/index.js";
import { branchingField } from "../problem/fields.js";
import { EXIT } from "./exit.js";
import type { SolverFlags } from "./flags.js";
import { type ProgressLine, startProgressLine } from "./progress-line.js";
import { readingsSection } from "./report/readings.js";
import { searchInThread } from "./search-thread.js";

const EXIT_INTERRUPTED = 130;
/** One Ctrl-C may arrive twice within this time, as npm passes it on. */
const ECHO_MS = 200;

/** Ctrl-C during a search aborts this, with the time as its reason. That ends the command's later searches too. */
const interruption = new AbortController();

/**
 * A convex solve without a terminal runs on this thread: the problem is not copied, and Ctrl-C ends the process at once
 * because nothing handles it. The others run in a worker, which leaves this thread free to draw and to hear Ctrl-C.
 */
export async function runSolver(problem: Problem, flags: SolverFlags, warmStart?: Solution): Promise<Solution> {
  const { tolerance, method, timeLimit, maxIterations, treeMemory } = flags;
  const options = { tolerance, method, timeLimit, maxIterations, treeMemory, warmStart };
  const searches = method === "branch-and-bound" || branchingField(problem) !== undefined;
  const line = flags.progress && process.stderr.isTTY ? await startProgressLine(!searches) : undefined;
  try {
    if (searches) return await searchUntilInterrupted(problem, options, line);
    return line ? await solveAsync(problem, { ...options, onProgress: line.show }) : solve(problem, options);
  } finally {
    line?.clear();
  }
}

/** Ctrl-C ends the search with its best plan. */
async function searchUntilInterrupted(problem: Problem, options: SolveOptions, line?: ProgressLine): Promise<Solution> {
  const terminate = (): void => {
    line?.clear();
    process.kill(process.pid, "SIGTERM");
  };
  const onInterrupt = (): void => interrupt(line);
  process.on("SIGINT", onInterrupt).once("SIGTERM", terminate);
  try {
    const solution = await searchInThread(problem, { ...options, onProgress: line?.show }, interruption.signal);
    if (interruption.signal.aborted && solution.status === "time-limit") {
      const kept = solution.objective < Infinity ? "; this is the best plan that it had found" : "";
      solution.warnings.unshift(`The search was interrupted${kept}.`);
    }
    return solution;
  } finally {
    if (!interruption.signal.aborted) process.off("SIGINT", onInterrupt);
    process.off("SIGTERM", terminate);
  }
}

/** A later Ctrl-C ends the command at once. */
function interrupt(line?: ProgressLine): void {
  if (interruption.signal.aborted) {
    if (performance.now() - interruption.signal.reason < ECHO_MS) return;
    line?.clear();
    process.exit(EXIT_INTERRUPTED);
  }
  interruption.abort(performance.now());
  process.once("exit", (code) => (process.exitCode = code === EXIT.stopped ? EXIT_INTERRUPTED : code));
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
