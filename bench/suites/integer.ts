import { duration, times } from "../harness/format.js";
import { MILLION_ROUTES } from "../harness/names.js";
import { timeSolve } from "../harness/ours.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { workload } from "../workloads.js";

export default {
  title: "Whole numbers against real numbers",
  columns: ["Workload", "Continuous", "Accuracy", "Integer", "Accuracy", "Ratio"],
  run(report) {
    for (const name of MILLION_ROUTES) {
      const problem = workload(name);
      const [real, whole] = [timeSolve(problem), timeSolve({ ...problem, integer: true })];
      const ratio = whole.seconds / real.seconds;
      report.row(
        [name, duration(real.seconds), real.accuracy, duration(whole.seconds), whole.accuracy, times(ratio)],
        provided(real.proved && whole.proved, atMost(ratio, 3)),
      );
    }
  },
} satisfies Suite;
