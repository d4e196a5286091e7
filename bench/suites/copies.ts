import { duration, times } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { workload } from "../workloads.js";

export default {
  title: "Against one copy of the input",
  columns: ["Workload", "Solve", "Accuracy", "One copy of c and a", "Ratio"],
  run(report) {
    for (const name of ["town/varied/0.1/1000x1000", "town/varied/0.1/4000x4000"]) {
      const problem = workload(name);
      const ours = timeSolve(problem);
      const inputs = [problem.cost, problem.congestion as Float64Array];
      const copies = inputs.map((input) => input.slice());
      const copy = time(() => inputs.forEach((input, k) => copies[k].set(input)));
      const ratio = ours.seconds / copy.seconds;
      report.row(
        [name, duration(ours.seconds), ours.accuracy, duration(copy.seconds), times(ratio)],
        provided(ours.proved, atMost(ratio, 60)),
      );
    }
  },
} satisfies Suite;
