import { checkChoice, refuseValue } from "../problem/faults.js";
import { checkOptions } from "../problem/fields.js";
import type { Problem, Solution, SolveOptions } from "../types.js";
import { Batch } from "./batch.js";
import { checkCallerOptions } from "./options.js";
import { loadPlatform } from "./platform.js";
import { cancel, submit } from "./pool.js";

export interface SweepProgress {
  /** Scenarios finished so far, in any order, failed ones included. */
  completed: number;
  failed: number;
}

export interface SolveManyOptions extends Omit<SolveOptions, "warmStart" | "onProgress"> {
  /** The most workers to use; default one a core. */
  workers?: number;
  /** Whether each worker starts from its latest optimum of the same shape; default true. */
  warmStart?: boolean;
  /** Aborting ends the sweep, and the iteration throws the signal's reason. */
  signal?: AbortSignal;
  /** Called as each scenario finishes. */
  onProgress?: (progress: SweepProgress) => void;
}

/** Takes the place of the solution where `solve` threw or its worker crashed. */
export interface FailedScenario {
  status: "error";
  /** The scenario's position in the input, from 0. */
  index: number;
  error: Error;
}

/** How far the input is read ahead of the caller, for each worker. */
const READ_AHEAD = 4;
const MAX_WORKERS = 1024;

/** Solves each problem on a pool of workers, and yields the results in input order. Problems are read as needed. */
export async function* solveMany(
  problems: Iterable<Problem> | AsyncIterable<Problem>,
  options: SolveManyOptions = {},
): AsyncGenerator<Solution | FailedScenario, void, undefined> {
  const { cores } = await loadPlatform();
  checkCallerOptions(options);
  const { workers = cores, warmStart = true, signal, onProgress, ...solveOptions } = options;
  if (![Symbol.iterator, Symbol.asyncIterator].some((key) => key in Object(problems)))
    refuseValue("problems", problems, "use an array or another iterable of problems");
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS)
    refuseValue("workers", workers, `use a whole number from 1 to ${MAX_WORKERS}`);
  checkChoice("warmStart", warmStart, [true, false]);
  // Every method suits this problem, so only faults that all scenarios would share are found.
  checkOptions({ supply: [], demand: [], integer: true }, solveOptions);

  const batch = new Batch({ workers, warm: warmStart });
  const results = new Map<number, Solution | FailedScenario>();
  let [read, completed, failed, yielded] = [0, 0, 0, 0];
  /** Set when the input ends; its error follows the results of the problems before it. */
  let inputEnd: { error?: unknown } | undefined;
  let stopped: { reason: unknown } | undefined;
  // The reader and the caller's loop each sleep until the other, or a worker, has done something.
  let wakeReader: (() => void) | undefined;
  let wakeCaller: (() => void) | undefined;

  function stop(reason: unknown): void {
    stopped ??= { reason };
    cancel(batch);
    wakeReader?.();
    wakeCaller?.();
  }

  function finish(index: number, result: Solution | FailedScenario): void {
    results.set(index, result);
    completed++;
    if (result.status === "error") failed++;
    try {
      onProgress?.({ completed, failed });
    } catch (error) {
      stop(error);
    }
    wakeReader?.();
    wakeCaller?.();
  }

  function start(problem: Problem, index: number): void {
    const resolve = (solution: Solution): void => finish(index, solution);
    const reject = (error: Error, fatal?: boolean): void =>
      fatal ? stop(error) : finish(index, { status: "error", index, error });
    try {
      submit({ batch, request: batch.request(problem, solveOptions), resolve, reject });
    } catch (error) {
      reject(error as Error);
    }
  }

  /** Slow scenarios tend to be large, and one waiting is enough to keep the workers busy. */
  const isFull = (): boolean => read - yielded >= READ_AHEAD * workers || (!batch.quick && read - completed > workers);

  async function readInput(): Promise<void> {
    try {
      for await (const problem of problems) {
        if (!stopped) start(problem, read++);
        while (!stopped && isFull()) await new Promise<void>((wake) => (wakeReader = wake));
        if (stopped) break;
      }
      inputEnd = {};
    } catch (error) {
      inputEnd = { error };
    }
    wakeCaller?.();
  }

  const onAbort = (): void => stop(signal!.reason);
  signal?.addEventListener("abort", onAbort);
  const reading = readInput();
  try {
    while (!stopped && !(inputEnd && yielded === read)) {
      const result = results.get(yielded);
      if (result) {
        results.delete(yielded++);
        wakeReader?.();
        yield result;
      } else await new Promise<void>((wake) => (wakeCaller = wake));
    }
    if (stopped) throw stopped.reason;
    if ("error" in inputEnd!) throw inputEnd.error;
  } finally {
    signal?.removeEventListener("abort", onAbort);
    stop(undefined);
    // Lets the input close, unless it is still waiting for its next problem.
    await Promise.race([reading, new Promise((resolve) => setTimeout(resolve))]);
  }
}
