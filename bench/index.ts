// npm run bench [SUITE...] [-- --write]

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { duration } from "./harness/format.js";
import { publish } from "./harness/page.js";
import type { Progress } from "./harness/run-suite.js";
import { withScratch } from "./harness/scratch.js";

const SUITES = readdirSync(new URL("suites", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length))
  .sort();

const RUNNER = fileURLToPath(new URL("harness/run-suite.ts", import.meta.url));
/** A suite is stopped after this many seconds, in case a solve overruns its own limit. */
const SUITE_TIME_LIMIT = 480;

const USAGE = `Usage: npm run bench -- [SUITE...] [--write]

Suites (all by default): ${SUITES.join(", ")}
--write  puts each suite's table in docs/performance.md as soon as the suite ends`;

function readArguments(): { names: string[]; write: boolean } {
  try {
    const options = { write: { type: "boolean" }, help: { type: "boolean", short: "h" } } as const;
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const unknown = positionals.find((name) => !SUITES.includes(name));
    if (unknown !== undefined) throw new Error(`No suite is named "${unknown}".`);
    return { names: positionals.length > 0 ? positionals : SUITES, write: values.write ?? false };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

let interrupted = false;

/** Each suite has a process of its own, so that it can neither slow nor end the others. */
function runApart(name: string): { progress?: Progress; failed: boolean } {
  return withScratch((folder) => {
    const file = join(folder, "progress.json");
    const { status, signal } = spawnSync(process.execPath, [...process.execArgv, RUNNER, name, file], {
      stdio: "inherit",
      timeout: SUITE_TIME_LIMIT * 1000,
      killSignal: "SIGKILL",
    });
    if (signal === "SIGINT" || signal === "SIGTERM") interrupted = true;
    if (signal) console.error(`${name} was ended by ${signal}.`);
    const progress = existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as Progress) : undefined;
    return { progress, failed: status !== 0 };
  });
}

/** Returns the suite's line in the summary. */
async function runSuite(name: string, write: boolean): Promise<string> {
  const { progress, failed } = runApart(name);
  if (failed) process.exitCode = 1;
  if (!progress) return failed ? "FAILED, with no table" : "skipped";
  const { title, figures, targets, finished } = progress;
  const markdown = progress.markdown + (finished ? "" : "\n\n**The suite broke off after these rows.**");
  console.log(`\n${markdown}`);
  if (write) await publish(name, title, markdown, figures);
  const outcome =
    targets.length > 0 ? `${targets.filter(({ met }) => met).length} of ${targets.length} targets met` : "done";
  if (!finished) return "FAILED, with part of its table";
  return failed ? `${outcome}, but a row FAILED` : outcome;
}

const { names, write } = readArguments();
if (!existsSync(new URL("../dist/index.js", import.meta.url))) {
  console.error("The benchmark times the build, which is missing: run `npm run build`.");
  process.exit(2);
}
const summary: string[] = [];
for (const name of names) {
  const began = performance.now();
  const outcome = await runSuite(name, write).catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
    return "FAILED, with no table";
  });
  summary.push(`- ${name}: ${outcome} (${duration((performance.now() - began) / 1000)})`);
  console.log(`\n${summary.at(-1)}`);
  if (interrupted) break;
}
console.log(`\n## Summary\n\n${summary.join("\n")}\n\nIn all: ${duration(process.uptime())}`);
