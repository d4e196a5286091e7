import type { Finish } from "../peers/race.js";
import { duration, speedUp, times } from "./format.js";
import type { Ours } from "./ours.js";
import { atLeast, provided, type Report, type Target } from "./suite.js";

export const duelColumns = (peer: string): string[] => [
  ...["Workload", "hqot", "Accuracy"],
  ...[peer, "Accuracy", "Its best setting", "Speed-up"],
];

/** The peer's time over hqot's, from the turns that they took, if any. */
export const leadOver = (peer: Finish, ours: Ours): number => peer.seconds / (peer.rivalSeconds ?? ours.seconds);

/** Reports one row of hqot beside a peer, and returns the speed-up. */
export function reportDuel(report: Report, name: string, ours: Ours, peer: Finish, least?: number): number {
  const ratio = leadOver(peer, ours);
  const target = least === undefined ? undefined : atLeast(ratio, least);
  // A peer that gave no answer shows only that the speed-up is at least this.
  if (target && !target.met && (peer.timedOut || Number.isNaN(ratio))) target.met = undefined;
  report.row(
    [name, duration(peer.rivalSeconds ?? ours.seconds), ours.accuracy, ...peer.cells, speedUp(ratio, peer.timedOut)],
    target && provided(ours.proved, target),
  );
  return ratio;
}

export const pairColumns = (first: string, second: string, ratio: string): string[] => [
  ...["Workload", first, "Accuracy"],
  ...[second, "Accuracy", ratio],
];

/** Reports two of our own solves, and the first one's time over the second's. */
export function reportPair(report: Report, name: string, pair: [Ours, Ours], target: (ratio: number) => Target): void {
  const ratio = pair[0].seconds / pair[1].seconds;
  report.row(
    [name, ...pair.flatMap(({ seconds, accuracy }) => [duration(seconds), accuracy]), times(ratio)],
    provided(pair[0].proved && pair[1].proved, target(ratio)),
  );
}
