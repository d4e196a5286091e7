import { duration } from "../harness/format.js";
import { withScratch } from "../harness/scratch.js";
import { accuracy, judge, type Verdict, within } from "../judge/index.js";
import type { DenseWorkload } from "../workloads.js";
import { writeArrays } from "./files.js";
import { attempt, describe, type Library, type Setting } from "./python.js";

export interface Contender {
  library: Library;
  setting: Setting;
}

export const contenders = (library: Library, settings: Setting[]): Contender[] =>
  settings.map((setting) => ({ library, setting }));

export interface Rules {
  /** No plan costs less. */
  bound: number;
  /** The marginal error and gap within which a peer's answer counts. */
  accept: number;
  /** In seconds, for one call. */
  timeLimit: number;
}

export interface Finish {
  /** With `timedOut`, the limit; NaN if every setting stopped short. */
  seconds: number;
  timedOut: boolean;
  /** Cells for a table: time, accuracy, setting. */
  cells: [string, string, string];
}

export function timedOutAt(seconds: number): Finish {
  return { seconds, timedOut: true, cells: [`timed out at ${seconds} s`, "", ""] };
}

/** The fastest contender whose answer counts. The likeliest goes first, as the rest are stopped once they are behind. */
export function race(problem: DenseWorkload & { entropy?: number }, field: Contender[], rules: Rules): Finish {
  const { supply, demand, cost, congestion, entropy = 0 } = problem;
  if (typeof congestion !== "number" && field.some(({ library }) => library.name !== "CVXOPT"))
    throw new Error("POT and RegOT take one congestion for all routes.");
  const finished: { seconds: number; verdict: Verdict; label: string }[] = [];
  const counted = (): typeof finished =>
    finished.filter(({ verdict }) => within(verdict, rules.accept)).sort((a, b) => a.seconds - b.seconds);
  let timedOut = false;

  withScratch((folder) => {
    writeArrays(folder, {
      supply,
      demand,
      cost,
      congestion: typeof congestion === "number" ? Float64Array.of(congestion) : congestion,
    });
    for (const { library, setting } of field) {
      // The slack covers a first call that is slower than the later ones.
      const timeLimit = Math.min(rules.timeLimit, 1.25 * (counted()[0]?.seconds ?? Infinity) + 0.1);
      const outcome = attempt(library, setting, { entropy, tolerance: 1e-9, timeLimit }, folder);
      timedOut ||= outcome === "timed out";
      if (typeof outcome === "string") continue;
      const label = `${library.name} ${describe(setting)}`;
      finished.push({ seconds: outcome.seconds, verdict: judge(problem, outcome.plan, rules.bound), label });
    }
  });

  const [winner] = counted();
  if (winner) {
    const { seconds, verdict, label } = winner;
    return { seconds, timedOut: false, cells: [duration(seconds), accuracy(verdict), label] };
  }
  if (timedOut) return timedOutAt(rules.timeLimit);
  const reached = finished.map(({ verdict }) => accuracy(verdict)).join(", ");
  return { seconds: NaN, timedOut, cells: ["did not converge", reached, ""] };
}
