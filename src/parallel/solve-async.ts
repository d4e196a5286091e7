import type { Problem, Progress, Solution, SolveOptions } from "../types.js";
import { Batch } from "./batch.js";
import { checkCallerOptions } from "./options.js";
import { cancel, submit } from "./pool.js";

export interface SolveAsyncOptions extends SolveOptions {
  /** Aborting ends the solve, and the promise rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** `solve` in a worker. The problem is copied before this returns; `onProgress` is called up to 20 times a second. */
export async function solveAsync(problem: Problem, options: SolveAsyncOptions = {}): Promise<Solution> {
  checkCallerOptions(options);
  const { signal, onProgress, ...solveOptions } = options;
  const batch = new Batch();
  const request = batch.request(problem, solveOptions, !!onProgress);
  let onAbort!: () => void;
  try {
    return await new Promise((resolve, reject) => {
      function stop(reason: unknown): void {
        reject(reason);
        cancel(batch);
      }
      function report(progress: Progress): void {
        try {
          onProgress!(progress);
        } catch (error) {
          stop(error);
        }
      }
      onAbort = () => stop(signal!.reason);
      signal?.addEventListener("abort", onAbort);
      submit({ batch, request, onProgress: report, resolve, reject });
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}
