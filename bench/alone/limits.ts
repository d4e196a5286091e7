// limits.ts LIMIT TIME_LIMIT: solves one problem that is as large as a limit allows, and prints the time and the memory.

import { type Problem, solve, verify } from "hqot";
import { pointProblem } from "../point-workloads.js";
import { generator } from "../workloads.js";
import { peakBytes } from "./memory.js";

export interface LimitRun {
  seconds: number;
  peakBytes: number;
  status: string;
  /** Whether `verify` finds the plan feasible, and what is said of it true. */
  valid: boolean;
}

const random = generator(1);

function filled<List extends Float64Array | Int32Array>(list: List, entry: (k: number) => number): List {
  for (let k = 0; k < list.length; k++) list[k] = entry(k);
  return list;
}

const randomCosts = (groups: number, places: number): Problem => ({
  supply: new Float64Array(groups).fill(places),
  demand: new Float64Array(places).fill(groups),
  cost: filled(new Float64Array(groups * places), random),
});

const PROBLEMS = {
  points: () => pointProblem("line/euclidean/2000000"),
  dense: () => randomCosts(18_000, 20_000),
  listed: () => ({
    ...randomCosts(8000, 5000),
    routes: { from: filled(new Int32Array(4e7), (k) => k / 5000), to: filled(new Int32Array(4e7), (k) => k % 5000) },
  }),
  entropic: () => ({ ...randomCosts(8000, 5000), entropy: 1 }),
  branching: () => ({ ...randomCosts(2000, 2000), congestion: 1e-4, openingCost: 1 }),
} satisfies Record<string, () => Problem>;
export type Limit = keyof typeof PROBLEMS;

const [limit, timeLimit] = process.argv.slice(2);
const problem = PROBLEMS[limit as Limit]();
const solution = solve(problem, { timeLimit: Number(timeLimit) });
const measured = { seconds: solution.stats.time, peakBytes: peakBytes(), status: solution.status };
const { valid } = verify(problem, solution);
if (!valid && solution.status === "optimal") process.exitCode = 1;
console.log(JSON.stringify({ ...measured, valid } satisfies LimitRun));
