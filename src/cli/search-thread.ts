// A search in a worker that can be told to finish. Aborting `solveAsync` would lose the best plan.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { InvalidProblemError, type Problem, type Progress, type Solution, type SolveOptions } from "../index.js";

interface Job {
  /** The URL of the package's core entry. */
  core: string;
  problem: Problem;
  options: SolveOptions;
  /** Shared with the command, which sets it to 1 to end the search. */
  ended: Int32Array;
}

type Reply = { progress: Progress } | { solution: Solution } | { refusal: string };

/** The worker runs this function's text, so it may refer to nothing outside itself. */
async function search(): Promise<void> {
  const { parentPort, workerData } = await import("node:worker_threads");
  const { core, problem, options, ended } = workerData as Job;
  const hqot = (await import(core)) as typeof import("../index.js");
  const send = (reply: Reply): void => parentPort!.postMessage(reply);
  const secondsBetweenReports = 0.05;
  let nextReport = 0;
  try {
    const solution = hqot.solve(problem, {
      ...options,
      get timeLimit() {
        return Atomics.load(ended, 0) ? 0 : options.timeLimit;
      },
      onProgress(progress) {
        if (progress.time < nextReport) return;
        nextReport = progress.time + secondsBetweenReports;
        send({ progress });
      },
    });
    send({ solution });
  } catch (error) {
    if (!(error instanceof hqot.InvalidProblemError)) throw error;
    send({ refusal: error.message });
  }
}

/** Once `finish` is aborted, the search ends as at its time limit. */
export function searchInThread(
  problem: Problem,
  { onProgress, ...options }: SolveOptions,
  finish: AbortSignal,
): Promise<Solution> {
  const ended = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(Number(finish.aborted));
  finish.addEventListener("abort", () => Atomics.store(ended, 0, 1));
  const core = pathToFileURL(createRequire(import.meta.url).resolve("hqot")).href;
  const workerData: Job = { core, problem, options, ended };
  return new Promise((resolve, reject) => {
    new Worker(`(${search})()`, { eval: true, workerData }).on("error", reject).on("message", (reply: Reply) => {
      if ("progress" in reply) onProgress?.(reply.progress);
      else if ("solution" in reply) resolve(reply.solution);
      else reject(new InvalidProblemError(reply.refusal));
    });
  });
}
