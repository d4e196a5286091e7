// run-suite.ts SUITE FILE: runs one suite, and saves its table to FILE after each row, so that a crash keeps the rest.

import { writeFileSync } from "node:fs";
import { type Figure, Results } from "./results.js";
import { Absent, type Suite, type Target } from "./suite.js";

export interface Progress {
  title: string;
  markdown: string;
  figures: Figure[];
  targets: Target[];
  finished: boolean;
}

const [name, file] = process.argv.slice(2);
const { default: suite } = (await import(`../suites/${name}.js`)) as { default: Suite };
const results = new Results(name, suite, (cells) => {
  console.error(`  … ${cells.filter(Boolean).join(" · ")}`);
  save(false);
});

function save(finished: boolean): void {
  const { figures, targets } = results;
  const progress: Progress = { title: suite.title, markdown: results.markdown(), figures, targets, finished };
  writeFileSync(file, JSON.stringify(progress));
}

console.log(`\n## ${suite.title}\n`);
try {
  await suite.run(results);
  save(true);
} catch (error) {
  if (!(error instanceof Absent)) throw error;
  console.log(`Skipped: ${error.message}`);
}
