import { duration } from "../harness/format.js";
import { withScratch } from "../harness/scratch.js";
import { alternate } from "../harness/timing.js";
import { accuracy, judge, type Verdict, within } from "../judge/index.js";
import type { DenseWorkload } from "../workloads.js";
import { writeArrays } from "./files.js";
import { attempt, describe, type Library, type Setting, withWaitingPeer } from "./python.js";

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
  /** Times one call of hqot. If given, the winner is timed afresh, in turns with it. */
  rival?: () => number;
}

export interface Finish {
  /** With `timedOut`, the limit; NaN if every setting stopped short. */
  seconds: number;
  timedOut: boolean;
  /** hqot's time, if the two took turns. */
  rivalSeconds?: number;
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
  const finished: (Contender & { seconds: number; verdict: Verdict })[] = [];
  const counted = (): typeof finished =>
    finished.filter(({ verdict }) => within(verdict, rules.accept)).sort((a, b) => a.seconds - b.seconds);
  let timedOut = false;

  const job = { entropy, tolerance: 1e-9, timeLimit: rules.timeLimit };
  const rematch = withScratch((folder) => {
    writeArrays(folder, {
      supply,
      demand,
      cost,
      congestion: typeof congestion === "number" ? Float64Array.of(congestion) : congestion,
    });
    for (const { library, setting } of field) {
      // The slack covers a first call that is slower than the later ones.
      const timeLimit = Math.min(rules.timeLimit, 1.25 * (counted()[0]?.seconds ?? Infinity) + 0.1);
      const outcome = attempt(library, setting, { ...job, timeLimit }, folder);
      timedOut ||= outcome === "timed out";
      if (typeof outcome === "string") continue;
      finished.push({ library, setting, seconds: outcome.seconds, verdict: judge(problem, outcome.plan, rules.bound) });
    }
    const [best] = counted();
    const { rival } = rules;
    return (
      best && rival && withWaitingPeer(best.library, best.setting, job, folder, (peer) => alternate([peer, rival]))
    );
  });

  const [winner] = counted();
  if (winner) {
    const { library, setting, verdict } = winner;
    const [seconds, rivalSeconds] = rematch ?? [winner.seconds];
    const label = `${library.name} ${describe(setting)}`;
    return { seconds, rivalSeconds, timedOut: false, cells: [duration(seconds), accuracy(verdict), label] };
  }
  if (timedOut) return timedOutAt(rules.timeLimit);
  const reached = finished.map(({ verdict }) => accuracy(verdict)).join(", ");
  return { seconds: NaN, timedOut, cells: ["did not converge", reached, ""] };
}
