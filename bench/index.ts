// npm run bench [SUITE...] [-- --write]

import { existsSync, readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { duration } from "./harness/format.js";
import { publish } from "./harness/page.js";
import { Results } from "./harness/results.js";
import { Absent, type Suite } from "./harness/suite.js";

const SUITES = readdirSync(new URL("suites", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length))
  .sort();

const USAGE = `Usage: npm run bench -- [SUITE...] [--write]

Suites (all by default): ${SUITES.join(", ")}
--write  puts the results in docs/performance.md`;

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

/** Returns the suite's line in the summary. */
async function runSuite(name: string, write: boolean): Promise<string> {
  try {
    const { default: suite } = (await import(`./suites/${name}.js`)) as { default: Suite };
    console.log(`\n## ${suite.title}\n`);
    const results = new Results(name, suite, (cells) => console.error(`  … ${cells.filter(Boolean).join(" · ")}`));
    await suite.run(results);
    console.log(`\n${results.markdown()}`);
    if (write) await publish(results, suite.title);
    const { targets } = results;
    return targets.length > 0 ? `${targets.filter(({ met }) => met).length} of ${targets.length} targets met` : "done";
  } catch (error) {
    if (error instanceof Absent) {
      console.log(`Skipped: ${error.message}`);
      return "skipped";
    }
    console.error(error);
    process.exitCode = 1;
    return "FAILED";
  }
}

const { names, write } = readArguments();
if (!existsSync(new URL("../dist/index.js", import.meta.url))) {
  console.error("The benchmark times the build, which is missing: run `npm run build`.");
  process.exit(2);
}
const summary: string[] = [];
for (const name of names) {
  const began = performance.now();
  const outcome = await runSuite(name, write);
  summary.push(`- ${name}: ${outcome} (${duration((performance.now() - began) / 1000)})`);
}
console.log(`\n## Summary\n\n${summary.join("\n")}\n\nIn all: ${duration(process.uptime())}`);
