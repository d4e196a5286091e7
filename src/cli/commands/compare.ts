import { Command, InvalidArgumentError } from "commander";
import { stringifySolution } from "../../io/index.js";
import { exitCodeOf, UsageError } from "../exit.js";
import {
  addProblemFlags,
  addSolverFlags,
  parseCount,
  parseNumber,
  type ProblemFlags,
  type SolverFlags,
} from "../flags.js";
import { loadProblem } from "../input.js";
import { matchingParameters } from "../../report/matching.js";
import { MODEL_NAMES, type ModelName, type ModelResult, solveModel } from "../models.js";
import { comparisonSections } from "../report/comparison.js";
import { introduction, summarySections } from "../report/summary.js";
import { printSections } from "../report/text.js";
import { runSolver, withNames } from "../run-solver.js";

interface Flags extends ProblemFlags, SolverFlags {
  models?: ModelName[];
  homogeneous?: number;
  json?: boolean;
  top: number;
  unit?: string;
}

function parseModels(text: string): ModelName[] {
  const names = [...new Set(text.split(",").map((name) => name.trim()))] as ModelName[];
  if (names.every((name) => MODEL_NAMES.includes(name))) return names;
  throw new InvalidArgumentError(`Choose among ${MODEL_NAMES.join(",")}.`);
}

export function compareCommand(): Command {
  const command = new Command("compare")
    .description("set the linear, homogeneous, heterogeneous and entropic plans side by side")
    .argument("[files...]", "the problem, as for solve");
  return addSolverFlags(addProblemFlags(command))
    .optionsGroup("Comparison (--entropy sets the entropic model's α):")
    .option("--models <names>", "the plans to show, with commas between (default: all four)", parseModels)
    .option("--homogeneous <n>", "the homogeneous model's one congestion", parseNumber)
    .option("--top <n>", "the most routes to list", parseCount, 16)
    .option("--unit <name>", "what the costs are measured in")
    .option("--json", "print each model's solution as JSON")
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const loaded = await loadProblem(paths, flags);
  const { entropy, ...problem } = loaded.problem;
  const named = { ...loaded, problem, unit: flags.unit };
  if (entropy !== undefined && !(entropy > 0 && entropy < Infinity))
    throw new UsageError("The entropy must be above 0.");
  const { homogeneous } = flags;
  if (homogeneous !== undefined && !(homogeneous >= 0 && homogeneous < Infinity)) {
    throw new UsageError("--homogeneous must be 0 or more.");
  }

  const own = await withNames(named, () => runSolver(problem, flags));
  const results: ModelResult[] = [];
  if (own.status === "infeasible") results.push({ model: "heterogeneous", solution: own });
  else {
    const matching = matchingParameters(problem, own);
    const parameters = {
      linear: undefined,
      homogeneous: homogeneous ?? (matching.homogeneous || undefined),
      entropic: entropy ?? (matching.entropic || undefined),
    };
    for (const model of flags.models ?? MODEL_NAMES) {
      results.push(
        model === "heterogeneous"
          ? { model, solution: own }
          : await solveModel(problem, model, parameters[model], flags),
      );
    }
  }
  process.exitCode = Math.max(...results.map(({ solution = own }) => exitCodeOf(solution)));

  if (flags.json) {
    const entries = results.map(({ model, solution, ...rest }) => {
      const saved: unknown = solution && JSON.parse(stringifySolution({ ...named, solution }));
      return [model, { ...rest, solution: saved }];
    });
    process.stdout.write(`${JSON.stringify(Object.fromEntries(entries))}\n`);
  } else if (own.status === "infeasible") printSections(summarySections(named, own, flags.top));
  else printSections([...introduction(named), ...comparisonSections(named, results, flags.top)]);
}
