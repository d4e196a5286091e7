// Solves in a process of their own, so that the memory is one problem's alone.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { serialize } from "node:v8";

/** What a script writes. It finds the problem in `problem`. */
async function runOn(problem, script: string, flags: string[] = []): Promise<string> {
  const source = `
    import { readFileSync } from "node:fs";
    import { deserialize } from "node:v8";
    const problem = deserialize(readFileSync(0));
    ${script}`;
  const running = promisify(execFile)(process.execPath, [...flags, "--input-type=module", "--eval", source]);
  running.child.stdin.end(serialize(problem));
  return (await running).stdout;
}

/** The status from a process whose WebAssembly may have so many MiB. */
export function statusWithin(mebibytes, problem): Promise<string> {
  const script = `
    import { solve } from "hqot";
    process.stdout.write(solve(problem).status);`;
  return runOn(problem, script, [`--wasm-max-mem-pages=${16 * mebibytes}`]);
}

/** The bytes that a solve writes to, for each group and place. Unlike a process's peak memory, it is the same in every run. */
export async function touchedPerLine(problem): Promise<number> {
  const script = `
    let memory;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...args) {
        super(...args);
        memory = this.exports.memory;
      }
    };
    const { solve } = await import("hqot");
    if (solve(problem).status !== "optimal") process.exit(1);
    const words = new Int32Array(memory.buffer);
    let pages = 0;
    for (let k = 0; k < words.length; k += 1024) pages += words.subarray(k, k + 1024).some((word) => word !== 0);
    process.stdout.write(String((4096 * pages) / (problem.supply.length + problem.demand.length)));`;
  return Number(await runOn(problem, script));
}
