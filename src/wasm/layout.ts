import type { Shape } from "../problem/size.js";
import type { Problem } from "../types.js";
import type { Copier } from "./copy.js";
import type { Address } from "./kernel.js";
import type { Workspace } from "./workspace.js";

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
}

/** Routes in memory, and what was learned of them on the way. */
export interface LaidOutRoutes {
  source: Address;
  leastCost: number;
  leastCongestion: number;
  greatestCongestion: number;
  /** Whether some route may be forbidden, absent or capped. */
  restricted: boolean;
  openingCost: Address;
}
