import { duration, percent } from "../harness/format.js";
import { judgeSearches, ourSearch } from "../harness/search.js";
import type { Suite } from "../harness/suite.js";
import { costUnderRules } from "../judge/rules.js";
import { locationWorkload, type SearchWorkload, withCapacities, withSeats } from "../search-workloads.js";

const timeLimit = 10;

function inLots(name: string, integer: boolean, widest = 60, seed = 1): SearchWorkload {
  return { ...withCapacities(withSeats(name, 1.003, seed), 10, widest), minimumFlow: 10, integer };
}

const together = (name: string): SearchWorkload => ({ ...withSeats(name, 1.05), minimumFlow: Infinity, integer: true });

const TOWN = "town/varied/0.1";
const tenPlaces = (seed: number): SearchWorkload => ({ ...withSeats(`${TOWN}/1000x100`, 12, seed), maxOpenPlaces: 10 });

const ROWS: [label: string, problem: () => SearchWorkload, gap: number][] = [
  [`${TOWN}/1000x100, opening costs, 1.5× the seats`, () => locationWorkload(`${TOWN}/1000x100`, 1.5, 10), 0.01],
  ["The same, 3× the seats", () => locationWorkload(`${TOWN}/1000x100`, 3, 10), 0.01],
  ["The same, 10× the seats", () => locationWorkload(`${TOWN}/1000x100`, 10, 10), 0.01],
  ["The same, 12× the seats, no opening costs, at most 10 places", () => tenPlaces(1), 0.01],
  ["The same, in a second town", () => tenPlaces(2), 0.01],
  ["The same, in a third", () => tenPlaces(3), 0.01],
  [
    "random/varied/0.1/1000x100, opening costs, 4× the seats",
    () => locationWorkload("random/varied/0.1/1000x100", 4, 10, 2),
    0.01,
  ],
  [`${TOWN}/400x150, flows of 10 to 60, 0.3% spare seats`, () => inLots(`${TOWN}/400x150`, false), 0.002],
  ["The same, whole", () => inLots(`${TOWN}/400x150`, true), 0.002],
  ["The same, whole, no congestion", () => inLots("town/same/0/400x150", true), 0.002],
  [
    "The same, whole, ten times the congestion, in another town",
    () => inLots("town/varied/1/400x150", true, 60, 3),
    0.002,
  ],
  [`${TOWN}/400x150, whole flows of 10 to 30, 0.3% spare seats`, () => inLots(`${TOWN}/400x150`, true, 30, 2), 0.002],
  [`${TOWN}/1000x50, groups kept together, 5% spare seats`, () => together(`${TOWN}/1000x50`), 0.01],
  ["The same, no congestion", () => together("town/same/0/1000x50"), 0.01],
];

export default {
  title: "Large searches",
  columns: ["Workload", "Time", "Gap"],
  run(report) {
    for (const [label, build, tolerance] of ROWS) {
      const problem = build();
      const run = ourSearch(problem, { timeLimit, tolerance }, 0.2);
      // Optimal here means within the row's gap, which is checked below.
      run.result.optimal = false;
      const [{ seconds, gap, sound }] = judgeSearches(problem, [run], (plan) => costUnderRules(problem, plan));
      report.row([label, duration(seconds), gap < Infinity ? percent(gap) : "no plan"], {
        text: `≤ ${100 * tolerance}% in ${timeLimit} s`,
        met: sound && gap <= tolerance,
      });
    }
    report.note("Each search has its target as `tolerance`, and so ends a little inside it.");
  },
} satisfies Suite;
