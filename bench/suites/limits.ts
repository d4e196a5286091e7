import { totalmem } from "node:os";
import type { Limit, LimitRun } from "../alone/limits.js";
import { runOnce } from "../harness/alone.js";
import { bytes, duration } from "../harness/format.js";
import { Absent, type Suite, tryRow } from "../harness/suite.js";

/** The largest matrix is held twice, once by the caller. */
const NEEDED_BYTES = 8e9;
const TIME_LIMIT = 120;
/** A search of this size cannot end, so it is only asked for a plan. */
const SEARCH_TIME_LIMIT = 10;

const LIMITS: Record<Limit, [limit: string, problem: string]> = {
  points: ["4 million groups and places", "on a line"],
  dense: ["360 million matrix entries", "18,000×20,000, no congestion"],
  listed: ["40 million listed routes", "8000×5000, no congestion"],
  entropic: ["40 million routes with `entropy`", "8000×5000, all routes used"],
  branching: ["4 million routes for branch-and-bound", "2000×2000, opening costs"],
};

export default {
  title: "At the limits of size",
  columns: ["Limit", "Problem", "Time", "Peak memory", "Status"],
  run(report) {
    if (totalmem() < NEEDED_BYTES) throw new Absent(`These problems need ${bytes(NEEDED_BYTES)} of memory.`);
    for (const [limit, cells] of Object.entries(LIMITS)) {
      const searched = limit === "branching";
      const args = [limit, String(searched ? SEARCH_TIME_LIMIT : TIME_LIMIT)];
      const run = tryRow(report, cells[0], () => runOnce<LimitRun>("limits.ts", args, 3 * TIME_LIMIT));
      if (!run) continue;
      report.row([...cells, duration(run.seconds), bytes(run.peakBytes), run.status], {
        text: searched ? "a plan" : "proved",
        met: run.valid && (searched || run.status === "optimal"),
      });
    }
    report.note("Costs off the line are random. Peak memory includes the caller's input. `verify` judges each answer.");
  },
} satisfies Suite;
