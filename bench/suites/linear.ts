import { duelColumns, reportDuel } from "../harness/rows.js";
import { timeSolve } from "../harness/ours.js";
import type { Suite } from "../harness/suite.js";
import { findLibrary } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { POT_LINEAR } from "../peers/settings.js";
import { workload } from "../workloads.js";

const NAMES = ["town/same/0/1000x1000", "random/same/0/1000x1000", "town/same/0/4000x4000", "random/same/0/4000x4000"];

export default {
  title: "No congestion, against POT's network simplex",
  columns: duelColumns("POT"),
  run(report) {
    const pot = findLibrary("POT");
    report.version(pot.version);
    for (const name of NAMES) {
      const problem = workload(name);
      const ours = timeSolve(problem);
      const peer = race(problem, contenders(pot, POT_LINEAR), { bound: ours.bound, accept: 1e-8, timeLimit: 20 });
      reportDuel(report, name, ours, peer, 3);
    }
  },
} satisfies Suite;
