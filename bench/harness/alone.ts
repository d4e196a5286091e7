import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { withScratch } from "./scratch.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Runs a script of bench/alone/ in `count` fresh processes, one after another, and returns the JSON that each prints;
 * undefined if one outlasts `seconds`. The script is compiled first, as a TypeScript loader would add time and memory.
 */
export function runAlone<Output>(script: string, args: string[], seconds: number, count = 1): Output[] | undefined {
  return withScratch((folder) => {
    const outfile = join(folder, "main.mjs");
    const entryPoints = [join(ROOT, "bench/alone", script)];
    buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", external: ["hqot"] });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/hqot"), "junction");

    const outputs: Output[] = [];
    while (outputs.length < count) {
      const run = spawnSync(process.execPath, [outfile, ...args], { encoding: "utf8", timeout: seconds * 1000 });
      if ((run.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
      if (!run.stdout) throw new Error(`${script} ended with ${run.signal ?? run.status}:\n${run.stderr}`);
      // Its judge found a wrong answer, which the output describes.
      if (run.status !== 0) process.exitCode = 1;
      outputs.push(JSON.parse(run.stdout) as Output);
    }
    return outputs;
  });
}
