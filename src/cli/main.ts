import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InvalidProblemError } from "../index.js";
import { InvalidFileError } from "../io/index.js";
import { compareCommand } from "./commands/compare.js";
import { estimateCommand } from "./commands/estimate.js";
import { solveCommand } from "./commands/solve.js";
import { verifyCommand } from "./commands/verify.js";
import { EXIT, EXIT_HELP, UsageError } from "./exit.js";
import { printable } from "./report/text.js";

const EXAMPLES = `
Examples:
  hqot solve problem.json
  hqot solve plan.xlsx --integer --out plan.csv --out solution.json
  hqot solve towns.csv schools.csv --current today.csv --out report.html
  hqot solve --supply s.csv --demand d.csv --cost c.csv --congestion 0.5
  hqot verify problem.json solution.json
  hqot compare problem.json
  hqot estimate flows.csv --out fitted.json`;

/** How to give each reading option on the command line. */
const HINTS: Record<string, string | undefined> = {
  decimal: "--decimal point or --decimal comma",
  emptyCost: "--empty-cost forbidden or --empty-cost zero",
  skipTotals: "--skip-totals",
  encoding: "--encoding NAME, such as utf-8, windows-1252 or shift_jis",
  supplyColumn: "--supply-column HEADING",
  demandColumn: "--demand-column HEADING",
  costColumn: "--cost-column HEADING",
  role: "--supply FILE, --demand FILE, --cost FILE; see --help for the others",
};

function hintFor(error: Error): string | undefined {
  if (error instanceof InvalidFileError) return HINTS[error.option ?? ""];
  const balance = /set balance to "([\w-]+)"/.exec(error.message)?.[1];
  return balance && `--balance ${balance}`;
}

function report(error: Error): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode ? EXIT.invalid : 0;
  const hint = hintFor(error);
  process.stderr.write(printable(`Error: ${error.message}\n${hint ? `Option: ${hint}\n` : ""}`));
  return error instanceof InvalidProblemError || error instanceof UsageError ? EXIT.invalid : EXIT.failed;
}

// A reader such as `head` may close the pipe early, which is no fault of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(report(error));
});

const { version } = createRequire(import.meta.url)("hqot/package.json") as { version: string };
const program = new Command("hqot")
  .description("Assign groups of people to places at least cost, with congestion on every route.")
  .version(version)
  .addHelpText("after", EXAMPLES)
  .addHelpText("afterAll", EXIT_HELP)
  .exitOverride();
for (const command of [solveCommand(), verifyCommand(), compareCommand(), estimateCommand()]) {
  program.addCommand(command.exitOverride());
}
await program.parseAsync().catch((error: Error) => (process.exitCode = report(error)));
