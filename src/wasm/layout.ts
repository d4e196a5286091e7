import type { Shape } from "../problem/size.js";
import type { Problem } from "../types.js";
import type { Copier } from "./copy.js";
import type { Address } from "./kernel.js";
import type { Workspace } from "./workspace.js";

/** Pairs grouped by the kernel's row, in the user's numbering: row i owns `column[start[i]]` up to `start[i + 1]`. */
export interface PairsByRow {
  start: Address;
  column: Address;
}

/** What each form of routes is laid out from. */
export interface Layout {
  problem: Problem;
  shape: Shape;
  workspace: Workspace;
  copier: Copier;
  /** Whether the places are the kernel's rows. */
  transposed: boolean;
  /** The kernel's sides. */
  rows: Address;
  columns: Address;
  /** `Infinity` where there is none. */
  maxCost: number;
  /** A pair may be repeated, and a row's pairs are in no order. */
  forbidden?: PairsByRow;
}

/** Routes in memory, and what was learned of them on the way. */
export interface LaidOutRoutes {
  source: Address;
  leastCost: number;
  /** No allowed route costs more; default `Infinity`. */
  greatestCost?: number;
  leastCongestion: number;
  greatestCongestion: number;
  /** Whether some route may be forbidden, absent or capped. */
  restricted: boolean;
  openingCost: Address;
  /** Only where it differs from route to route. */
  minimumFlow?: Address;
}
