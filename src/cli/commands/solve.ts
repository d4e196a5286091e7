import { Command, Option } from "commander";
import { stringifySolution } from "../../io/index.js";
import { holdsNoPlan } from "../../plan.js";
import { type Answer, answerOf } from "../../report/answer.js";
import { exitCodeOf } from "../exit.js";
import {
  addProblemFlags,
  addSolverFlags,
  parseCount,
  parseNumber,
  repeated,
  type ProblemFlags,
  type SolverFlags,
} from "../flags.js";
import { inputPaths, loadProblem, loadSolution, withToday } from "../input.js";
import { solveModel } from "../models.js";
import { checkOutputPath } from "../output.js";
import { comparisonSections } from "../report/comparison.js";
import { summarySections } from "../report/summary.js";
import { printNote, printSections } from "../report/text.js";
import { runSolver, withNames } from "../run-solver.js";
import { checkCoordinates, SOLUTION_FORMATS, writeSolutionFiles } from "../solution-files.js";

interface Flags extends ProblemFlags, SolverFlags {
  json?: boolean;
  out?: string[];
  top: number;
  againstLinear?: boolean;
  warmStart?: string;
  current?: string;
  unit?: string;
  within?: number;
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
      "write a report (.html), a workbook (.xlsx), a map layer (.geojson), the plan (.csv) or the solution (.json); may be repeated",
      repeated,
    )
    .option("--current <file>", "compare with today's assignment: from, to and people, or a matrix")
    .option("--unit <name>", "what the costs are measured in, such as minutes (default for great-circle: km)")
    .option("--within <n>", "count the people whose trip costs at most this (default: a round number)", parseNumber)
    .option("--top <n>", "rows in each list of the summary", parseCount, 10)
    .addOption(new Option("--against-linear", "also show how the plan differs from the linear one").conflicts("json"))
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { out = [], top, current, unit, within } = flags;
  const inputs = inputPaths(current === undefined ? paths : [...paths, current], flags);
  for (const path of out) checkOutputPath(path, inputs, SOLUTION_FORMATS);
  const loaded = { ...(await loadProblem(paths, flags)), unit, within };
  const named = current === undefined ? loaded : await withToday(loaded, current, flags);
  checkCoordinates(out, named);
  if (unit !== undefined && unit !== "km" && named.problem.points?.metric === "great-circle") {
    printNote(`Great-circle distances are in km. --unit only relabels them as "${unit}", and converts nothing.`);
  }
  const warmStart = flags.warmStart === undefined ? undefined : loadSolution(flags.warmStart, named, flags).solution;
  const solution = await withNames(named, () => runSolver(named.problem, flags, warmStart));
  const result = { solution, groupNames: named.groupNames, placeNames: named.placeNames };
  let made: Answer | undefined;
  const answer = (): Answer | undefined =>
    solution.status === "infeasible" || holdsNoPlan(solution) ? undefined : (made ??= answerOf(named, solution));

  process.exitCode = exitCodeOf(solution);
  try {
    await writeSolutionFiles(out, named, solution, answer, top);
  } finally {
    // A failed write must not lose the answer too.
    if (flags.json) process.stdout.write(stringifySolution(result));
    else printSections(summarySections(named, solution, top, answer()));
  }
  if (!flags.againstLinear || !answer() || solution.status === "infeasible") return;
  const linear = await solveModel(named.problem, "linear", undefined, flags);
  printSections([
    "\nAgainst the linear plan, which ignores congestion",
    ...comparisonSections(named, [linear, { model: "heterogeneous", solution }], top),
  ]);
}
