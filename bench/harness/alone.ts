import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { withScratch } from "./scratch.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Runs a script of bench/alone/ in `count` fresh processes, one after another, and returns the JSON that each prints.
 * Throws if one outlasts `seconds`. The script is compiled first, as a TypeScript loader would add time and memory.
 */
export function runAlone<Output>(script: string, args: string[], seconds: number, count: number): Output[] {
  return withScratch((folder) => {
    const outfile = join(folder, "main.mjs");
    const entryPoints = [join(ROOT, "bench/alone", script)];
    buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", external: ["hqot"] });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/hqot"), "junction");

    const outputs: Output[] = [];
    while (outputs.length < count) {
      const run = spawnSync(process.execPath, [outfile, ...args], { encoding: "utf8", timeout: seconds * 1000 });
      if ((run.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT")
        throw new Error(`it took over ${seconds} s.`);
      if (!run.stdout) {
        const cause = /^\w*Error: (.*)/m.exec(run.stderr)?.[1] ?? `its process ended with ${run.signal ?? run.status}.`;
        throw new Error(`${cause}\n${run.stderr.slice(-2000)}`);
      }
      // Its judge found a wrong answer, which the output describes.
      if (run.status !== 0) process.exitCode = 1;
      outputs.push(JSON.parse(run.stdout) as Output);
    }
    return outputs;
  });
}

export const runOnce = <Output>(script: string, args: string[], seconds: number): Output =>
  runAlone<Output>(script, args, seconds, 1)[0];
