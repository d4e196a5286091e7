import type { Solution } from "../index.js";

export const EXIT = { optimal: 0, failed: 1, invalid: 2, infeasible: 3, stopped: 4, refuted: 5 };

export const EXIT_HELP = `
Exit codes:
  0 optimal   2 invalid input   3 infeasible   4 stopped before the proof
  5 verify found a fault   1 any other failure   130 interrupted`;

export function exitCodeOf({ status }: Solution): number {
  return status === "optimal" || status === "infeasible" ? EXIT[status] : EXIT.stopped;
}

/** The command line itself is wrong, or names a file that cannot be used. */
export class UsageError extends Error {}
