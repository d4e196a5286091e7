import { type Problem, type Solution, solve, verify } from "hqot";
import { duration, times } from "../harness/format.js";
import { pairColumns } from "../harness/rows.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { median, timeOnce, type Timed } from "../harness/timing.js";
import { accuracy } from "../judge/index.js";
import { ruleWorkloads } from "../rule-workloads.js";

const MOST_TURNS = 7;
const FEWEST_TURNS = 3;
/** In seconds, for each row. */
const ENOUGH = 0.6;

/** Median times from single calls in turn, as sampling each of so many rows would take minutes. */
function timeBriefly(problems: Problem[]): Timed<Solution>[] {
  const turns: Timed<Solution>[][] = [];
  const deadline = performance.now() + 1000 * ENOUGH;
  while (turns.length < (performance.now() < deadline ? MOST_TURNS : FEWEST_TURNS)) {
    turns.push(problems.map((problem) => timeOnce(() => solve(problem, { timeLimit: 60 }))));
  }
  return turns[0].map(({ result }, k) => ({ seconds: median(turns.map((turn) => turn[k].seconds)), result }));
}

export default {
  title: "A convex rule against the same problem without it",
  columns: pairColumns("With the rule", "Without", "Ratio"),
  run(report) {
    for (const { name, ruled, plain } of ruleWorkloads()) {
      const problems: Problem[] = [ruled, plain];
      const timed = timeBriefly(problems);
      // The benchmark's own judge knows no rules, and verify shares no code with the kernels.
      const checks = timed.map(({ result }, k) => verify(problems[k], result));
      const ratio = timed[0].seconds / timed[1].seconds;
      report.row(
        [name, ...timed.flatMap(({ seconds }, k) => [duration(seconds), accuracy(checks[k])]), times(ratio)],
        provided(
          checks.every(({ optimal }) => optimal),
          atMost(ratio, 2),
        ),
      );
    }
  },
} satisfies Suite;
