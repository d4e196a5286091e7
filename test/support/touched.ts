import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { serialize } from "node:v8";

const SCRIPT = `
  import { readFileSync } from "node:fs";
  import { deserialize } from "node:v8";
  let memory;
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(...args) {
      super(...args);
      memory = this.exports.memory;
    }
  };
  const { solve } = await import("hqot");
  const problem = deserialize(readFileSync(0));
  if (solve(problem).status !== "optimal") process.exit(1);
  const words = new Int32Array(memory.buffer);
  let pages = 0;
  for (let k = 0; k < words.length; k += 1024) pages += words.subarray(k, k + 1024).some((word) => word !== 0);
  process.stdout.write(String((4096 * pages) / (problem.supply.length + problem.demand.length)));`;

/** The bytes that a solve writes to, for each group and place. Unlike a process's peak memory, it is the same in every run. */
export async function touchedPerLine(problem): Promise<number> {
  const running = promisify(execFile)(process.execPath, ["--input-type=module", "--eval", SCRIPT]);
  running.child.stdin.end(serialize(problem));
  return Number((await running).stdout);
}
