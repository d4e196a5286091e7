import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { withScratch } from "../harness/scratch.js";
import { Absent } from "../harness/suite.js";
import type { Flows } from "../judge/index.js";
import { type DenseWorkload, entry } from "../workloads.js";
import { readPlan, writeArrays } from "./files.js";

export interface LemonSetting {
  method: "network simplex" | "cost scaling";
  /** The reduced cost up to which arcs are in the graph; Infinity for the whole expansion. */
  margin: number;
}

export interface LemonRun extends LemonSetting {
  version: string;
  /** In the last of its solves. */
  arcs: number;
  solves: number;
  seconds: number;
  plan: Flows;
}

const SOURCE = fileURLToPath(new URL("lemon.cpp", import.meta.url));

function compile(program: string): void {
  const compiler = process.env.CXX ?? "c++";
  const input = "#include <lemon/config.h>";
  if (spawnSync(compiler, ["-E", "-x", "c++", "-"], { input }).status !== 0) {
    throw new Absent(
      `LEMON is absent: ${compiler} is missing or cannot find it. Install Debian's g++ and liblemon-dev.`,
    );
  }
  const flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG"];
  const { status, stderr } = spawnSync(compiler, [...flags, SOURCE, "-o", program, "-llemon"], { encoding: "utf8" });
  if (status !== 0) throw new Error(`The LEMON driver does not compile:\n${stderr}`);
}

/** Lends `use` the compiled driver. */
export function withLemon(use: (program: string) => void): void {
  withScratch((folder) => {
    const program = join(folder, "lemon");
    compile(program);
    use(program);
  });
}

/** One run for each setting, less those that outlast `timeLimit` seconds or fall far behind an earlier one. */
export function runLemon(
  program: string,
  { supply, demand, cost, congestion }: DenseWorkload,
  settings: LemonSetting[],
  timeLimit: number,
): LemonRun[] {
  return withScratch((folder) => {
    writeArrays(folder, { supply, demand, cost, congestion: cost.map((_, k) => entry(congestion, k)) });
    let timeout = timeLimit * 1000;
    return settings.flatMap(({ method, margin }) => {
      const began = performance.now();
      const run = spawnSync(program, [folder, `${margin}`, method], { encoding: "utf8", timeout });
      if ((run.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return [];
      if (run.status !== 0) throw new Error(`LEMON ended with ${run.signal ?? run.status}.`);
      timeout = Math.min(timeout, Math.ceil(1.5 * (performance.now() - began)) + 500);
      return {
        ...(JSON.parse(run.stdout) as Pick<LemonRun, "version" | "arcs" | "solves" | "seconds">),
        method,
        margin,
        plan: readPlan(folder),
      };
    });
  });
}
