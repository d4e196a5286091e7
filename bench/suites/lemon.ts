import { duelColumns, reportDuel } from "../harness/rows.js";
import { duration, whole } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import type { Suite } from "../harness/suite.js";
import { accuracy, judge } from "../judge/index.js";
import { runLemon } from "../peers/lemon.js";
import { type Finish, timedOutAt } from "../peers/race.js";
import { workload } from "../workloads.js";

const NAME = "town/varied/0.1/300x300";
const TIME_LIMIT = 30;

export default {
  title: "Whole numbers, against LEMON",
  columns: duelColumns("LEMON"),
  run(report) {
    const problem = { ...workload(NAME), integer: true };
    const lemon = runLemon(problem, TIME_LIMIT);
    const ours = timeSolve(problem);
    let peer: Finish = timedOutAt(TIME_LIMIT);
    if (lemon) {
      const { seconds, plan, arcs, version } = lemon;
      const verdict = judge(problem, plan, ours.bound);
      peer = {
        seconds,
        timedOut: false,
        cells: [duration(seconds), accuracy(verdict), "network simplex, block search"],
      };
      report.version(`LEMON ${version}`);
      const costs = `${ours.objective.toFixed(5)} (hqot) and ${verdict.objective.toFixed(5)} (LEMON)`;
      report.note(`The expansion has ${whole(arcs)} arcs. The plans cost ${costs}.`);
    }
    reportDuel(report, NAME, ours, peer, 100);
  },
} satisfies Suite;
