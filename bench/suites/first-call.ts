import type { FirstCall } from "../alone/first-call.js";
import { runAlone } from "../harness/alone.js";
import { duration } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { median } from "../harness/timing.js";
import { workload } from "../workloads.js";

const TINY = "town/varied/0.1/3x3";
const PROCESSES = 9;

export default {
  title: "Tiny problems and the first call",
  columns: ["Workload", "Import", "First solve", "Both", "Later solves", "Accuracy"],
  run(report) {
    for (const name of [TINY, "random/varied/0.1/1000x1000", "town/varied/0.1/1000x1000"]) {
      const calls = runAlone<FirstCall>("first-call.ts", [name], 60, PROCESSES);
      const imports = median(calls.map((call) => call.importSeconds));
      const first = median(calls.map((call) => call.solveSeconds));
      const both = median(calls.map((call) => call.importSeconds + call.solveSeconds));
      const later = timeSolve(workload(name));
      const unproved = [...calls, later].find(({ proved }) => !proved);
      report.row(
        [name, ...[imports, first, both, later.seconds].map(duration), (unproved ?? calls[0]).accuracy],
        name === TINY ? provided(!unproved, atMost(later.seconds * 1e6, 20, " µs later")) : undefined,
      );
    }
  },
} satisfies Suite;
