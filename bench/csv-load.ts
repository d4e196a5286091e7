// Times `readProblem` on a labelled cost matrix, read from disk as the command line reads it.
// Usage: npx tsx bench/csv-load.ts [size]
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEGABYTE = 1e6;
const size = Number(process.argv[2] ?? 2000);

/** Runs in plain Node, so that neither tsx nor the writing of the files counts towards the peak. */
const LOAD = `
import { fstatSync, openSync, readSync } from "node:fs";
import { readProblem } from "hqot/io";
const files = process.argv.slice(1).map((name) => {
  const descriptor = openSync(name);
  const subarray = (start, end) => {
    const bytes = new Uint8Array(end - start);
    readSync(descriptor, bytes, 0, bytes.length, start);
    return bytes;
  };
  return { name, bytes: { length: fstatSync(descriptor).size, subarray } };
});
const before = process.memoryUsage.rss();
const cpuBefore = process.cpuUsage();
const start = performance.now();
const { problem } = await readProblem(files);
const seconds = (performance.now() - start) / 1000;
const { user, system } = process.cpuUsage(cpuBefore);
const peak = process.resourceUsage().maxRSS * 1024;
console.log(JSON.stringify({ seconds, cpu: (user + system) / 1e6, before, peak, numbers: problem.cost.byteLength }));
`;

const FORMS = {
  "commas, 2 decimals": { separator: ",", write: (cost: number) => cost.toFixed(2) },
  "semicolons, decimal commas": { separator: ";", write: (cost: number) => cost.toFixed(2).replace(".", ",") },
  "commas, 17 digits": { separator: ",", write: String },
};

const groups = Array.from({ length: size }, (_, i) => `District ${i + 1}`);
const places = Array.from({ length: size }, (_, j) => `School ${j + 1}`);
const folder = mkdtempSync(join(tmpdir(), "hqot-csv-"));
const [supply, demand, cost] = ["supply", "demand", "cost"].map((role) => join(folder, `${role}.csv`));
try {
  writeFileSync(supply, `name,size\n${groups.map((name) => `${name},100\n`).join("")}`);
  writeFileSync(demand, `name,size\n${places.map((name) => `${name},100\n`).join("")}`);
  const results = Object.entries(FORMS).map(([form, { separator, write }]) => {
    writeFileSync(cost, `${["", ...places].join(separator)}\n`);
    groups.forEach((name, i) => {
      const costs = places.map((_, j) => write(1000 * Math.abs(Math.sin(i * size + j))));
      appendFileSync(cost, `${[name, ...costs].join(separator)}\n`);
    });
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", LOAD, supply, demand, cost]);
    const { seconds, cpu, before, peak, numbers } = JSON.parse(output.toString()) as Record<string, number>;
    return {
      form,
      "file MB": Math.round(statSync(cost).size / MEGABYTE),
      seconds: Number(seconds.toFixed(2)),
      "CPU seconds": Number(cpu.toFixed(2)),
      "numbers MB": Math.round(numbers / MEGABYTE),
      "idle MB": Math.round(before / MEGABYTE),
      "peak MB": Math.round(peak / MEGABYTE),
    };
  });
  console.log(`A ${size}×${size} labelled cost matrix`);
  console.table(results);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
