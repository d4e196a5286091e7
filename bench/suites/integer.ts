import { MILLION_ROUTES } from "../harness/names.js";
import { timePair } from "../harness/ours.js";
import { pairColumns, reportPair } from "../harness/rows.js";
import { atMost, type Suite } from "../harness/suite.js";
import { workload } from "../workloads.js";

export default {
  title: "Whole numbers against real numbers",
  columns: pairColumns("Integer", "Continuous", "Ratio"),
  run(report) {
    for (const name of MILLION_ROUTES) {
      const problem = workload(name);
      reportPair(report, name, timePair([{ ...problem, integer: true }], [problem]), (ratio) => atMost(ratio, 3));
    }
  },
} satisfies Suite;
