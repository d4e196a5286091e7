import { solve } from "../solve.js";
import type { Problem, Progress, Solution, SolveOptions } from "../types.js";
import type { Outcome, Reply, Request, Setup } from "./messages.js";
import { restoreSnapshot } from "./snapshot.js";

/** What Node's `parentPort` and a browser worker's global scope have in common. */
interface Port {
  onmessage: (event: { data: Request }) => void;
  postMessage(reply: Reply, transfer?: ArrayBufferLike[]): void;
}

/** The solver reports every iteration, which would flood the caller's thread. */
const PROGRESS_INTERVAL_MS = 50;
const MAX_WARM_SHAPES = 8;

let setup: Setup;
/** The batch's latest optimum of each shape, oldest first. */
const warmStarts = new Map<string, Solution>();

function solveWarm(problem: Problem, options: SolveOptions): Solution {
  const shape = `${problem.supply.length}x${problem.demand.length}`;
  const solution = solve(problem, { ...options, warmStart: warmStarts.get(shape) });
  if (solution.status === "optimal") {
    warmStarts.delete(shape);
    warmStarts.set(shape, solution);
    if (warmStarts.size > MAX_WARM_SHAPES) warmStarts.delete([...warmStarts.keys()][0]);
  }
  return solution;
}

function answer({ snapshot, reportsProgress }: Request, port: Port): Outcome {
  const { problem, options } = restoreSnapshot(snapshot, setup.baseBuffer) as {
    problem: Problem;
    options: SolveOptions;
  };
  let unsent: Progress | undefined;
  let sentAt = -Infinity;
  function sendProgress(): void {
    if (unsent) port.postMessage({ progress: unsent });
    unsent = undefined;
    sentAt = performance.now();
  }
  if (reportsProgress) {
    options.onProgress = (progress) => {
      unsent = progress;
      if (performance.now() - sentAt >= PROGRESS_INTERVAL_MS) sendProgress();
    };
  }
  try {
    const solution = (setup.warm ? solveWarm : solve)(problem, options);
    sendProgress();
    return { solution };
  } catch (error) {
    return { error: error as Error, name: (error as Error).name };
  }
}

/** A worker's whole life: solves what arrives on `port`. */
export function serve(port: Port): void {
  port.onmessage = ({ data: request }) => {
    if (request.setup) {
      setup = request.setup;
      warmStarts.clear();
    }
    const { buffer } = request.snapshot;
    port.postMessage({ ...answer(request, port), buffer }, [buffer]);
  };
  port.postMessage({ ready: true });
}
