export const LANES = ["baseline", "same-method", "auto"] as const;
export type Lane = (typeof LANES)[number];

export const TIME_LIMIT_SECONDS = 10;

export interface LaneResult {
  /** The median over `runs`. */
  seconds: number;
  runs: number;
  outcome: "verified" | "out-of-time" | "unproved";
  objective: number;
}

export type RaceEvent =
  | { type: "running"; lane: Lane; seconds: number }
  | { type: "finished"; lane: Lane; result: LaneResult }
  | { type: "done" };
