import { duelColumns, reportDuel } from "../harness/rows.js";
import { duration, whole } from "../harness/format.js";
import { timeSolve } from "../harness/ours.js";
import type { Suite } from "../harness/suite.js";
import { accuracy, judge } from "../judge/index.js";
import { type LemonSetting, runLemon, withLemon } from "../peers/lemon.js";
import { type Finish, timedOutAt } from "../peers/race.js";
import { workload } from "../workloads.js";

const NAME = "town/varied/0.1/300x300";
const TIME_LIMIT = 30;
const METHODS: LemonSetting["method"][] = ["network simplex", "cost scaling"];
/** The best for this workload, of a search from 0.1 to 4. */
const MARGINS = [1, 2, 4];

export default {
  title: "Whole numbers, against LEMON",
  columns: duelColumns("LEMON"),
  run(report) {
    const problem = { ...workload(NAME), integer: true };
    const ours = timeSolve(problem);
    function finish(program: string, expansion: string, margins: number[]): Finish {
      const settings = METHODS.flatMap((method) => margins.map((margin) => ({ method, margin })));
      const [lemon] = runLemon(program, problem, settings, TIME_LIMIT).sort((a, b) => a.seconds - b.seconds);
      if (!lemon) return timedOutAt(TIME_LIMIT);
      const { seconds, plan, arcs, solves, version, method } = lemon;
      report.version(`LEMON ${version}`);
      const setting = `${method}, ${expansion}: ${whole(arcs)} arcs${solves > 1 ? `, ${solves} solves` : ""}`;
      const cells: Finish["cells"] = [duration(seconds), accuracy(judge(problem, plan, ours.bound)), setting];
      return { seconds, timedOut: false, cells };
    }
    withLemon((program) => {
      reportDuel(report, NAME, ours, finish(program, "pruned", MARGINS));
      reportDuel(report, NAME, ours, finish(program, "every unit", [Infinity]), 100);
    });
  },
} satisfies Suite;
