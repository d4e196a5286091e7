import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { withScratch } from "../harness/scratch.js";
import { Absent } from "../harness/suite.js";
import type { Flows } from "../judge/index.js";
import { type DenseWorkload, entry } from "../workloads.js";
import { readPlan, writeArrays } from "./files.js";

export interface LemonRun {
  version: string;
  arcs: number;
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

/** Undefined if it outlasts `timeLimit` seconds. */
export function runLemon({ supply, demand, cost, congestion }: DenseWorkload, timeLimit: number): LemonRun | undefined {
  return withScratch((folder) => {
    const program = join(folder, "lemon");
    compile(program);
    writeArrays(folder, { supply, demand, cost, congestion: cost.map((_, k) => entry(congestion, k)) });
    const run = spawnSync(program, [folder], { encoding: "utf8", timeout: timeLimit * 1000 });
    if ((run.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
    if (run.status !== 0) throw new Error(`LEMON ended with ${run.signal ?? run.status}.`);
    return { ...(JSON.parse(run.stdout) as Omit<LemonRun, "plan">), plan: readPlan(folder) };
  });
}
