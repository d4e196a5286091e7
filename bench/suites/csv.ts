import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CsvRun } from "../alone/csv.js";
import { runOnce } from "../harness/alone.js";
import { bytes, duration } from "../harness/format.js";
import { withScratch } from "../harness/scratch.js";
import type { Suite } from "../harness/suite.js";

const SIZE = 2000;
const FORMS: [label: string, separator: string, write: (cost: number) => string][] = [
  ["commas, 2 decimals", ",", (cost) => cost.toFixed(2)],
  ["semicolons, decimal commas", ";", (cost) => cost.toFixed(2).replace(".", ",")],
  ["commas, 17 digits", ",", String],
];

const names = (kind: string): string[] => Array.from({ length: SIZE }, (_, k) => `${kind} ${k + 1}`);
const list = (rows: string[]): string => `name,size\n${rows.map((name) => `${name},100\n`).join("")}`;

export default {
  title: `Reading a ${SIZE}×${SIZE} CSV file`,
  columns: ["Form", "File", "Time", "Its numbers", "Peak memory beyond Node's own"],
  run(report) {
    withScratch((folder) => {
      const [supply, demand, cost] = ["supply", "demand", "cost"].map((role) => join(folder, `${role}.csv`));
      const [groups, places] = [names("District"), names("School")];
      writeFileSync(supply, list(groups));
      writeFileSync(demand, list(places));
      for (const [label, separator, write] of FORMS) {
        writeFileSync(cost, `${["", ...places].join(separator)}\n`);
        groups.forEach((name, i) => {
          const costs = places.map((_, j) => write(1000 * Math.abs(Math.sin(i * SIZE + j))));
          appendFileSync(cost, `${[name, ...costs].join(separator)}\n`);
        });
        const run = runOnce<CsvRun>("csv.ts", [supply, demand, cost], 60);
        const memory = [run.numberBytes, run.peakBytes - run.idleBytes].map(bytes);
        report.row([label, bytes(statSync(cost).size), duration(run.seconds), ...memory]);
      }
    });
  },
} satisfies Suite;
