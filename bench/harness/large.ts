import type { Form, LargeRun } from "../alone/large.js";
import { runOnce } from "./alone.js";
import { bytes, duration, whole } from "./format.js";
import { provided, type Report, type Target, tryRow } from "./suite.js";

export const LARGE_COLUMNS = ["Problem", "Routes", "Used", "Time", "Peak memory", "Accuracy"];

/** Well over the target of a minute, so that a miss shows its time. */
const TIME_LIMIT = 150;

/** Solves one problem in a process of its own, and reports its row. */
export function reportLarge(
  report: Report,
  form: Form,
  name: string,
  target?: (run: LargeRun) => Target,
  timeLimit = TIME_LIMIT,
): LargeRun | undefined {
  const label = `${form}: ${name}`;
  const run = tryRow(report, label, () =>
    runOnce<LargeRun>("large.ts", [form, name, String(timeLimit)], 2 * timeLimit),
  );
  if (!run) return undefined;
  const { routes, usedRoutes, seconds, peakBytes, accuracy, proved } = run;
  const cells = [label, whole(routes), whole(usedRoutes), duration(seconds), bytes(peakBytes), accuracy];
  report.row(cells, target && provided(proved, target(run)));
  return run;
}
