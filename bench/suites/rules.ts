import { type Problem, solve, verify } from "hqot";
import { duration, times } from "../harness/format.js";
import { pairColumns } from "../harness/rows.js";
import { atMost, provided, type Suite } from "../harness/suite.js";
import { timeInTurns } from "../harness/timing.js";
import { accuracy } from "../judge/index.js";
import { ruleWorkloads } from "../rule-workloads.js";

export default {
  title: "A convex rule against the same problem without it",
  columns: pairColumns("With the rule", "Without", "Ratio"),
  run(report) {
    for (const { name, ruled, plain } of ruleWorkloads()) {
      const problems: Problem[] = [ruled, plain];
      const timed = timeInTurns(problems.map((problem) => () => solve(problem, { timeLimit: 60 })));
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
