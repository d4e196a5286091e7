import type { Form, LargeRun } from "../alone/large.js";
import { runAlone } from "../harness/alone.js";
import { bytes, duration, times, whole } from "../harness/format.js";
import { allOf, atMost, provided, type Report, type Suite, type Target } from "../harness/suite.js";

/** A little over the target, so that a near miss shows its time. */
const TIME_LIMIT = 75;

const PROBLEMS: { form: Form; kind: string; tenth: string; full: string; gigabytes?: number }[] = [
  { form: "dense", kind: "town/varied/0.1", tenth: "3162x3162", full: "10000x10000" },
  { form: "points", kind: "town/varied/0.0001", tenth: "100000x1000", full: "1000000x1000", gigabytes: 1.5 },
  { form: "points", kind: "even/varied/0.1", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "squared points", kind: "town/varied/0.1", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "points", kind: "town/varied/0.0001", tenth: "31623x31623", full: "100000x100000", gigabytes: 1 },
  { form: "sparse", kind: "town/varied/0.1", tenth: "10000x10000", full: "100000x100000" },
  { form: "sparse", kind: "random/varied/0.1", tenth: "10000x10000", full: "100000x100000" },
];

function measure(report: Report, form: Form, name: string, target?: (run: LargeRun) => Target): LargeRun | undefined {
  const label = `${form}: ${name}`;
  const [run] = runAlone<LargeRun>("large.ts", [form, name, String(TIME_LIMIT)], 2 * TIME_LIMIT) ?? [];
  if (!run) {
    report.row([label, "", "", "timed out"], target && { text: "≤ 60 s", met: false });
    return undefined;
  }
  const { routes, usedRoutes, seconds, peakBytes, accuracy, proved } = run;
  const cells = [label, whole(routes), whole(usedRoutes), duration(seconds), bytes(peakBytes), accuracy];
  report.row(cells, target && provided(proved, target(run)));
  return run;
}

export default {
  title: "Large problems",
  columns: ["Problem", "Routes", "Used", "Time", "Peak memory", "Accuracy"],
  run(report) {
    for (const { form, kind, tenth, full, gigabytes } of PROBLEMS) {
      const small = measure(report, form, `${kind}/${tenth}`);
      const large = measure(report, form, `${kind}/${full}`, ({ seconds, peakBytes }) =>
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
