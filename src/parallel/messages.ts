import type { Progress, Solution } from "../types.js";
import type { Snapshot } from "./snapshot.js";

/** To a worker, which answers its requests in order. */
export interface Request {
  /** Of `{ problem, options }`. */
  snapshot: Snapshot;
  reportsProgress: boolean;
  /** Requests with the same key start from each other's solutions. */
  warmKey?: number;
}

/** An error's name travels beside it, because a structured clone keeps only the built-in ones. */
export type Outcome = { solution: Solution } | { error: Error; name: string };

/** From a worker. An outcome returns the request's buffer for reuse. */
export type Reply = { ready: true } | { progress: Progress } | (Outcome & { buffer: ArrayBuffer });
