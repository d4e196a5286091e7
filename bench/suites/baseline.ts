import type { Method } from "hqot";
import { coordinateAscent } from "../baseline/coordinate-ascent.js";
import { duration, speedUp, whole } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import { atLeast, provided, type Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { judgeSolution } from "../judge/solution.js";
import { workload } from "../workloads.js";

const SAME_METHOD_TARGET = 2.5;

/** Each workload, and the speed-up that "auto" should reach on it. */
const WORKLOADS: [name: string, autoTarget?: number][] = [
  ["random/varied/0.1/1000x1000"],
  ["town/varied/10/1000x1000"],
  ["town/varied/0.1/1000x1000", 100],
];

export default {
  title: "Against plain TypeScript",
  columns: ["Workload", "Solver", "Time", "Iterations", "Accuracy", "Speed-up"],
  run(report) {
    for (const [name, autoTarget] of WORKLOADS) {
      const problem = workload(name);
      const { seconds, result } = time(() => coordinateAscent(problem, { timeLimit: 60 }));
      const { accuracy } = judgeSolution(problem, result);
      report.row([name, "TypeScript ascent", duration(seconds), whole(result.iterations), accuracy]);

      const methods: [Method, number?][] = [
        ["coordinate-ascent", SAME_METHOD_TARGET],
        ["auto", autoTarget],
      ];
      for (const [method, least] of methods) {
        const ours = timeSolve(problem, { method });
        const ratio = seconds / ours.seconds;
        const measured = [duration(ours.seconds), whole(ours.solution.stats.iterations), ours.accuracy];
        report.row(
          ["", `hqot \`"${method}"\``, ...measured, speedUp(ratio, result.status !== "optimal")],
          least === undefined ? undefined : provided(ours.proved, atLeast(ratio, least)),
        );
      }
    }
  },
} satisfies Suite;
