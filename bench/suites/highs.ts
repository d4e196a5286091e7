import { duelColumns, reportDuel } from "../harness/rows.js";
import { timeSolve } from "../harness/ours.js";
import { ifPresent, type Suite } from "../harness/suite.js";
import { loadHighs, timeQuadraticProgram } from "../peers/highs.js";
import { findLibrary } from "../peers/python.js";
import { contenders, race } from "../peers/race.js";
import { CVXOPT_QUADRATIC } from "../peers/settings.js";
import { workload } from "../workloads.js";

const SMALL = "town/varied/0.1/100x100";
const LARGE = ["town/varied/0.1/1000x1000", "random/varied/10/1000x1000"];

export default {
  title: "Congestion by route, against general quadratic solvers",
  columns: duelColumns("Peer"),
  async run(report) {
    const cvxopt = ifPresent(report, () => findLibrary("CVXOPT"));
    if (cvxopt) {
      report.version(cvxopt.version);
      for (const name of [...LARGE, SMALL]) {
        const problem = workload(name);
        const ours = timeSolve(problem);
        const rules = { bound: ours.bound, accept: 1e-8, timeLimit: 30 };
        reportDuel(report, name, ours, race(problem, contenders(cvxopt, CVXOPT_QUADRATIC), rules));
      }
    }
    const highs = await loadHighs(report);
    const problem = workload(SMALL);
    const ours = timeSolve(problem);
    const peer = timeQuadraticProgram(highs, problem, ours.bound, 30);
    peer.cells[2] = `highs ${peer.cells[2]}`;
    reportDuel(report, SMALL, ours, peer, 1000);
  },
} satisfies Suite;
