import type { Form } from "../alone/large.js";
import { times } from "../harness/format.js";
import { LARGE_COLUMNS, reportLarge } from "../harness/large.js";
import { allOf, atMost, provided, type Suite } from "../harness/suite.js";

const PROBLEMS: { form: Form; kind: string; tenth: string; full: string; gigabytes?: number }[] = [
  { form: "dense", kind: "town/varied/0.1", tenth: "3162x3162", full: "10000x10000" },
  { form: "points", kind: "town/varied/0.0001", tenth: "100000x1000", full: "1000000x1000", gigabytes: 1.5 },
  { form: "points", kind: "even/varied/0.1", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "squared points", kind: "town/varied/0.1", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "points", kind: "town/varied/0.0001", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "sparse", kind: "town/varied/0.1", tenth: "10000x10000", full: "100000x100000" },
  { form: "sparse", kind: "random/varied/0.1", tenth: "10000x10000", full: "100000x100000" },
];

export default {
  title: "Large problems",
  columns: LARGE_COLUMNS,
  run(report) {
    for (const { form, kind, tenth, full, gigabytes } of PROBLEMS) {
      const small = reportLarge(report, form, `${kind}/${tenth}`);
      const large = reportLarge(report, form, `${kind}/${full}`, ({ seconds, peakBytes }) =>
        allOf(atMost(seconds, 60, " s"), ...(gigabytes ? [atMost(peakBytes / 1e9, gigabytes, " GB")] : [])),
      );
      if (!small || !large) continue;
      const time = large.seconds / small.seconds;
      const memory = (large.peakBytes - large.idleBytes) / (small.peakBytes - small.idleBytes);
      report.row(
        ["growth", "", times(large.usedRoutes / small.usedRoutes), times(time), times(memory)],
        provided(small.proved && large.proved, atMost(Math.max(time, memory), 15)),
      );
    }
  },
} satisfies Suite;
