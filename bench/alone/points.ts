// points.ts WORKLOAD TIME_LIMIT: solves and verifies one point problem once, and prints the times and the memory.

import { solve, verify } from "hqot";
import { pointProblem } from "../point-workloads.js";
import { workload } from "../workloads.js";
import { peakBytes } from "./memory.js";

export interface PointRun {
  seconds: number;
  verifySeconds: number;
  easySeconds: number;
  /** What the input and the solve add to the peak resident size, over the points of both sides. */
  bytesPerPoint: number;
  /** "optimal" only if `verify` agrees. */
  status: string;
}

const [name, timeLimit] = process.argv.slice(2);
// V8 compiles optimised code on first use, which is no part of this problem's time or memory.
const small = pointProblem("cloud/euclidean/500/2");
for (let k = 0; k < 5; k++) verify(small, solve(small));
const idleBytes = peakBytes();
const problem = pointProblem(name);
const solution = solve(problem, { timeLimit: Number(timeLimit) });
const bytesPerPoint = (peakBytes() - idleBytes) / (problem.supply.length + problem.demand.length);

const began = performance.now();
const wrong = solution.status === "optimal" && !verify(problem, solution).optimal;
const verifySeconds = solution.status === "optimal" ? (performance.now() - began) / 1000 : NaN;
if (wrong) process.exitCode = 1;

const easy = workload("town/varied/0.1/1000x1000");
const easySeconds = Array.from({ length: 15 }, () => solve(easy).stats.time).sort((x, y) => x - y)[7];
const status = wrong ? "WRONG" : solution.status;
const run: PointRun = { seconds: solution.stats.time, verifySeconds, easySeconds, bytesPerPoint, status };
console.log(JSON.stringify(run));
