import { HOMOGENEOUS } from "../harness/names.js";
import { timePair } from "../harness/ours.js";
import { pairColumns, reportPair } from "../harness/rows.js";
import { atMost, type Suite } from "../harness/suite.js";
import { workload } from "../workloads.js";

export default {
  title: "Congestion by route against one for all",
  columns: pairColumns("a by route", "One a", "Ratio"),
  run(report) {
    for (const same of HOMOGENEOUS) {
      const varied = same.replace("same", "varied");
      reportPair(report, varied, timePair([workload(varied)], [workload(same)]), (ratio) => atMost(ratio, 1.5));
    }
  },
} satisfies Suite;
