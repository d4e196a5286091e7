import { Command } from "commander";
import { verify } from "../../index.js";
import { EXIT, exitCodeOf, UsageError } from "../exit.js";
import { addProblemFlags, addToleranceFlag, type ProblemFlags } from "../flags.js";
import { inputPaths, loadProblem, loadSolution } from "../input.js";
import { columnFormat, formatError, printSections, table, wrap } from "../report/text.js";
import { withNames } from "../run-solver.js";

interface Flags extends ProblemFlags {
  tolerance?: number;
  json?: boolean;
}

export function verifyCommand(): Command {
  const command = new Command("verify")
    .description("re-check a saved solution, with none of the solver's code")
    .usage("[options] [problem files...] <solution.json>")
    .argument("<files...>", "the problem as it was given to solve, then the solution");
  return addToleranceFlag(addProblemFlags(command).optionsGroup("Check:"))
    .option("--json", "print the result as JSON")
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  if (inputPaths(paths, flags).length < 2) throw new UsageError("Name the problem and then its solution.");
  const named = await loadProblem(paths.slice(0, -1), flags);
  const { solution } = loadSolution(paths[paths.length - 1], named, flags);
  const check = await withNames(named, () => verify(named.problem, solution, { tolerance: flags.tolerance }));
  process.exitCode = !check.valid ? EXIT.refuted : check.optimal ? EXIT.optimal : exitCodeOf(solution);
  if (flags.json) return void process.stdout.write(`${JSON.stringify(check, null, 2)}\n`);

  let verdict = "Verified: the plan is feasible and costs what it says. Its prices do not prove it optimal.";
  if (!check.valid) verdict = "NOT verified: the solution does not hold for this problem.";
  else if (check.optimal) verdict = "Verified: the plan is feasible, and its prices prove it optimal.";
  else if (solution.status === "infeasible") verdict = "Verified: the problem is infeasible, for the reason given.";
  const format = columnFormat([check.objective, check.lowerBound], 8);
  const numbers = [
    ["Objective", format(check.objective)],
    ["Lower bound", format(check.lowerBound)],
    ["Gap", formatError(check.gap)],
    ["Marginal error", formatError(check.marginalError)],
  ];
  printSections([
    verdict,
    Number.isNaN(check.objective) ? undefined : table(numbers, "lr"),
    [...check.faults.map((fault) => `Fault: ${fault}`), ...check.notes].map(wrap).join("\n"),
  ]);
}
