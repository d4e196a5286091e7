import type { Progress, Solution } from "../types.js";
import type { Snapshot } from "./snapshot.js";

/** To a worker, which answers its requests in order. */
export interface Request {
  /** Of `{ problem, options }`. */
  snapshot: Snapshot;
  reportsProgress: boolean;
  /** Comes with a worker's first request of a batch, and holds until the next one that has it. */
  setup?: Setup;
}

export interface Setup {
  /** Whether each solve starts from an earlier one of the batch. */
  warm: boolean;
  /** The buffer of the snapshot that the batch's requests refer to for the arrays that they share. */
  baseBuffer?: ArrayBuffer;
}

/** An error's name travels beside it, because a structured clone keeps only the built-in ones. */
export type Outcome = { solution: Solution } | { error: Error; name: string };

/** From a worker. An outcome returns the request's buffer for reuse. */
export type Reply = { ready: true } | { progress: Progress } | (Outcome & { buffer: ArrayBuffer });
