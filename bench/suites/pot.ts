import { duelColumns, reportDuel } from "../harness/rows.js";
import { HOMOGENEOUS } from "../harness/names.js";
import { timerOf, timeSolve } from "../harness/ours.js";
import type { Suite } from "../harness/suite.js";
import { findLibrary } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { POT_QUADRATIC, POT_QUADRATIC_ACCURACY } from "../peers/settings.js";
import { workload } from "../workloads.js";

export default {
  title: "One congestion for all routes, against POT",
  columns: duelColumns("POT"),
  run(report) {
    const pot = findLibrary("POT");
    report.version(pot.version);
    for (const name of HOMOGENEOUS) {
      const problem = workload(name);
      const ours = timeSolve(problem);
      const rules = { bound: ours.bound, accept: POT_QUADRATIC_ACCURACY, timeLimit: 5 };
      reportDuel(
        report,
        name,
        ours,
        race(problem, contenders(pot, POT_QUADRATIC), { ...rules, rival: timerOf(problem) }),
        50,
      );
    }
  },
} satisfies Suite;
