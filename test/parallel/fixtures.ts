import { spawnSync } from "node:child_process";
import { workload } from "../../bench/workloads.js";

export const EXAMPLE = {
  supply: [20, 20],
  demand: [12, 28],
  cost: [
    [24, 48],
    [16, 24],
  ],
  congestion: 2,
};
export const EXAMPLE_OBJECTIVE = 2168;

/** Coordinate ascent needs minutes for a town with this little congestion. */
export const SLOW = workload("town/same/0.0001/600x600");
export const SLOWLY = { method: "coordinate-ascent", maxIterations: 1e9, timeLimit: 30 } as const;

export const withoutTime = (solution) => ({ ...solution, stats: { ...solution.stats, time: 0 } });

export function errorOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("The call did not throw.");
}

/** Runs a module in a process of its own, which must end by itself, and returns the JSON that it prints. */
export function runModule(code: string, nodeFlags: string[] = [], launcher: string[] = []) {
  const prelude = `import { solve, solveAsync, solveMany } from "hqot"; const EXAMPLE = ${JSON.stringify(EXAMPLE)};`;
  const [command, ...args] = [
    ...launcher,
    process.execPath,
    ...nodeFlags,
    "--input-type=module",
    "--eval",
    prelude + code,
  ];
  // Shorter than an idle worker's life, so a worker that holds the process open is caught.
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", timeout: 25_000 });
  if (status !== 0) throw new Error(`The process ended with status ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}
