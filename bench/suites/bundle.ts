import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { bytes } from "../harness/format.js";
import { atMost, type Suite } from "../harness/suite.js";

const MOST_KILOBYTES = 100;
const { resolve } = createRequire(import.meta.url);

/** What a minifying bundler keeps for an app that imports these names. */
function bundled(names: string): Uint8Array {
  const stdin = { contents: `export ${names} from "hqot";`, resolveDir: import.meta.dirname };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].contents;
}

export default {
  title: "Size",
  columns: ["Bundle, WebAssembly included", "Size", "Gzipped"],
  run(report) {
    const bundles: [label: string, content: Uint8Array, most?: number][] = [
      ["An app that imports `solve` and `solveAsync`", bundled("{ solve, solveAsync }"), MOST_KILOBYTES],
      ["Every export, as in `hqot/browser`", bundled("*"), MOST_KILOBYTES],
      ["`highs`", Buffer.concat(["highs", "highs/runtime"].map((entry) => readFileSync(resolve(entry))))],
    ];
    for (const [label, content, most] of bundles) {
      const gzipped = gzipSync(content, { level: 9 }).length;
      const target = most === undefined ? undefined : atMost(gzipped / 1e3, most, " kB");
      report.row([label, bytes(content.length), bytes(gzipped)], target);
    }
  },
} satisfies Suite;
