import { duelColumns, reportDuel } from "../harness/rows.js";
import { timeSolve } from "../harness/ours.js";
import type { Suite } from "../harness/suite.js";
import { loadHighs, timeQuadraticProgram } from "../peers/highs.js";
import { workload } from "../workloads.js";

const NAME = "town/varied/0.1/100x100";

export default {
  title: "Congestion by route, against highs",
  columns: duelColumns("highs"),
  async run(report) {
    const highs = await loadHighs(report);
    const problem = workload(NAME);
    const ours = timeSolve(problem);
    reportDuel(report, NAME, ours, timeQuadraticProgram(highs, problem, ours.bound, 30), 1000);
  },
} satisfies Suite;
