import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { bytes } from "../harness/format.js";
import { atMost, type Suite } from "../harness/suite.js";

const { resolve } = createRequire(import.meta.url);

const BUNDLES: [label: string, entries: string[], mostKilobytes?: number][] = [
  ["`hqot`", ["hqot"], 60],
  ["`hqot/browser`, minified, with the loader", ["hqot/browser"], 60],
  ["`highs`", ["highs", "highs/runtime"]],
];

export default {
  title: "Size",
  columns: ["Bundle, WebAssembly included", "Size", "Gzipped"],
  run(report) {
    for (const [label, entries, most] of BUNDLES) {
      const content = Buffer.concat(entries.map((entry) => readFileSync(resolve(entry))));
      const gzipped = gzipSync(content, { level: 9 }).length;
      const target = most === undefined ? undefined : atMost(gzipped / 1e3, most, " kB");
      report.row([label, bytes(content.length), bytes(gzipped)], target);
    }
  },
} satisfies Suite;
