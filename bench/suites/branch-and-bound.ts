import { branchAndBound } from "../baseline/branch-and-bound.js";
import { speedUp, whole } from "../harness/format.js";
import { judgeSearches, ourSearch, searchCells } from "../harness/search.js";
import type { Suite } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { smallOpeningWorkload, workload } from "../workloads.js";

const timeLimit = 10;

const PROBLEMS = [
  ...["town/varied/0.1/30x30", "town/varied/0.1/300x300"].map((name) => ({ label: name, problem: workload(name) })),
  ...["town/varied/1/10x10", "town/varied/1/15x15", "town/same/0/15x15"].map((name) => ({
    label: `${name}, opening costs`,
    problem: smallOpeningWorkload(name),
  })),
];

export default {
  title: "Branch-and-bound, against plain TypeScript",
  columns: ["Workload", "hqot", "Plan's cost", "Nodes", "TypeScript", "Plan's cost", "Nodes", "Speed-up"],
  run(report) {
    for (const { label, problem } of PROBLEMS) {
      const inWholeNumbers = { ...problem, integer: true };
      const [ours, plain] = judgeSearches(inWholeNumbers, [
        ourSearch(inWholeNumbers, { method: "branch-and-bound", timeLimit }),
        time(() => branchAndBound(problem, timeLimit)),
      ]);
      const ratio = ours.optimal && ours.sound ? speedUp(plain.seconds / ours.seconds, !plain.optimal) : "";
      report.row([label, ...[ours, plain].flatMap((search) => [...searchCells(search), whole(search.nodes)]), ratio]);
    }
  },
} satisfies Suite;
