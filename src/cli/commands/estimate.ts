import { Command } from "commander";
import type { EstimateOptions } from "../../estimate/index.js";
import { planToCsv, stringifyProblem } from "../../io/index.js";
import { fitModels } from "../estimate/models.js";
import { loadObservations, type ObservationFlags } from "../estimate/observations.js";
import { estimateSections } from "../estimate/report.js";
import { choice, parseCount, repeated } from "../flags.js";
import { checkOutputPath, writeOutput } from "../output.js";
import { printSections } from "../report/text.js";

interface Flags extends ObservationFlags, Omit<EstimateOptions, "onProgress"> {
  progress: boolean;
  json?: boolean;
  out?: string[];
}

const EXAMPLES = `
A feature is a column's heading, a file, a number, or "cost"; NAME=... renames it.

Examples:
  hqot estimate flows.csv --out fitted.json
  hqot estimate flows.csv --cost minutes --cost-feature fee \\
    --congestion-feature 1 --congestion-feature narrow --counts sampled
  hqot estimate matrix.csv --cost distances.csv --congestion-feature cost`;

export function estimateCommand(): Command {
  return new Command("estimate")
    .description("learn congestion and cost weights from observed flows")
    .argument("<flows>", "a table of from, to, flow and features, or a matrix (CSV or xlsx)")
    .optionsGroup("What explains the flows:")
    .option("--cost <column|file>", "the cost of one person, whose weight is 1")
    .option("--cost-feature <feature>", "adds weight × feature to the cost; may be repeated", repeated)
    .option("--congestion-feature <feature>", "the same for congestion (default: 1 / (2 × the two sizes))", repeated)
    .option("--forbid-stays", "leave out the routes from a place to itself")
    .optionsGroup("Fit:")
    .addOption(choice("--model <name>", "the model to report and save (default: quadratic)", ["quadratic", "entropic"]))
    .addOption(choice("--counts <kind>", "sampled corrects Poisson counts (default: exact)", ["exact", "sampled"]))
    .option("--seed <n>", "for that correction (default: 0)", parseCount)
    .option("--no-progress", "show no progress on a terminal")
    .optionsGroup("Where a file is ambiguous:")
    .option("--flow-column <heading>", "the column of the flows")
    .addOption(choice("--decimal <mark>", "how to read 1,234 and 1.234", ["point", "comma"]))
    .option("--skip-totals", 'leave out rows and columns called "Total"')
    .option("--encoding <name>", "for files that are not Unicode (default: windows-1252)")
    .optionsGroup("Output:")
    .option("--json", "print the weights and the fit as JSON in place of the tables")
    .option("-o, --out <file>", "write the fitted problem (.json) or its plan (.csv); may be repeated", repeated)
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { out = [] } = flags;
  const named = await loadObservations(path, flags);
  for (const target of out) checkOutputPath(target, named.paths, "the fitted problem");
  const fitted = await fitModels(named, flags, flags.progress);
  const { plan, problem, ...summary } = fitted.result;
  const { groupNames, placeNames } = named;
  const description = `The ${fitted.model} model, fitted to observed flows by hqot estimate.`;
  try {
    for (const target of out) {
      const isProblem = /\.json$/i.test(target);
      await writeOutput(
        target,
        isProblem ? stringifyProblem({ problem, groupNames, placeNames, description }) : planToCsv(plan, named),
      );
    }
  } finally {
    // A failed write must not lose the answer too.
    if (flags.json)
      process.stdout.write(
        `${JSON.stringify({ model: fitted.model, ...summary, otherModels: fitted.rivals }, null, 2)}\n`,
      );
    else printSections(estimateSections(named, fitted));
  }
}
