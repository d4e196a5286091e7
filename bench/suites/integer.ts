import { MILLION_ROUTES } from "../harness/names.js";
import { timePair } from "../harness/ours.js";
import { pairColumns, reportPair } from "../harness/rows.js";
import { atMost, type Suite, tryRow } from "../harness/suite.js";
import { families } from "../shape-parts.js";
import { type DenseWorkload, workload } from "../workloads.js";

export default {
  title: "Whole numbers against real numbers",
  columns: pairColumns("Integer", "Continuous", "Ratio"),
  run(report) {
    const compare = (name: string, problem: DenseWorkload): void =>
      tryRow(report, name, () =>
        reportPair(report, name, timePair([{ ...problem, integer: true }], [problem]), (ratio) => atMost(ratio, 3)),
      );
    for (const name of MILLION_ROUTES) compare(name, workload(name));
    compare("town/varied/0.1/50000x200, groups of 1 to 3", {
      ...workload("town/varied/0.1/50000x200"),
      ...families(50_000, 200),
    });
  },
} satisfies Suite;
