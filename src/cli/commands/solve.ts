import { Command, Option } from "commander";
import { stringifySolution } from "../../io/index.js";
import { exitCodeOf } from "../exit.js";
import { addProblemFlags, addSolverFlags, parseCount, type ProblemFlags, type SolverFlags } from "../flags.js";
import { inputPaths, loadProblem, loadSolution } from "../input.js";
import { solveModel } from "../models.js";
import { checkOutputPath, writeSolution } from "../output.js";
import { comparisonSections } from "../report/comparison.js";
import { summarySections } from "../report/summary.js";
import { printSections } from "../report/text.js";
import { runSolver, withNames } from "../run-solver.js";

interface Flags extends ProblemFlags, SolverFlags {
  json?: boolean;
  out?: string[];
  top: number;
  againstLinear?: boolean;
  warmStart?: string;
}

export function solveCommand(): Command {
  const command = new Command("solve")
    .description("find the cheapest plan, and prove it")
    .argument("[files...]", "a JSON problem, a workbook, or tables named after their field (supply.csv)");
  return addSolverFlags(addProblemFlags(command))
    .option("--warm-start <file>", "start from a solution saved as JSON")
    .optionsGroup("Output:")
    .option("--json", "print the solution as JSON in place of the summary")
    .option(
      "-o, --out <file>",
      "write the plan (.csv) or the solution (.json); may be repeated",
      (path, earlier?: string[]) => [...(earlier ?? []), path],
    )
    .option("--top <n>", "rows in each list of the summary", parseCount, 10)
    .addOption(new Option("--against-linear", "also show how the plan differs from the linear one").conflicts("json"))
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { out = [], top } = flags;
  for (const path of out) checkOutputPath(path, inputPaths(paths, flags));
  const named = await loadProblem(paths, flags);
  const warmStart = flags.warmStart === undefined ? undefined : loadSolution(flags.warmStart, named, flags).solution;
  const solution = await withNames(named, () => runSolver(named.problem, flags, warmStart));
  const result = { solution, groupNames: named.groupNames, placeNames: named.placeNames };

  process.exitCode = exitCodeOf(solution);
  try {
    for (const path of out) await writeSolution(path, result);
  } finally {
    // A failed write must not lose the answer too.
    if (flags.json) process.stdout.write(stringifySolution(result));
    else printSections(summarySections(named, solution, top));
  }
  if (!flags.againstLinear || solution.status === "infeasible") return;
  const linear = await solveModel(named.problem, "linear", undefined, flags);
  printSections([
    "\nAgainst the linear plan, which ignores congestion",
    ...comparisonSections(named, [linear, { model: "heterogeneous", solution }], top),
  ]);
}
