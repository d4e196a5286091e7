import { duelColumns, reportDuel } from "../harness/rows.js";
import { speedUp } from "../harness/format.js";
import { HOMOGENEOUS } from "../harness/names.js";
import { timerOf, timeSolve } from "../harness/ours.js";
import { atLeast, provided, type Suite } from "../harness/suite.js";
import { geometricMean } from "../harness/timing.js";
import { findLibrary } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { REGOT_QUADRATIC } from "../peers/settings.js";
import { workload } from "../workloads.js";

export default {
  title: "One congestion for all routes, against RegOT",
  columns: duelColumns("RegOT"),
  run(report) {
    const regot = findLibrary("RegOT");
    report.version(regot.version);
    const duels = HOMOGENEOUS.map((name) => {
      const problem = workload(name);
      const ours = timeSolve(problem);
      const peer = race(problem, contenders(regot, REGOT_QUADRATIC), {
        bound: ours.bound,
        accept: 1e-8,
        timeLimit: 10,
        rival: timerOf(problem),
      });
      return { ratio: reportDuel(report, name, ours, peer, 7), proved: ours.proved, timedOut: peer.timedOut };
    });
    const mean = geometricMean(duels.map(({ ratio }) => ratio));
    const proved = duels.every((duel) => duel.proved);
    const timedOut = duels.some((duel) => duel.timedOut);
    report.row(["Geometric mean", "", "", "", "", "", speedUp(mean, timedOut)], provided(proved, atLeast(mean, 13)));
  },
} satisfies Suite;
