// first-call.ts WORKLOAD: times the import of hqot and the first solve of this process.

import { judgeSolution, planned } from "../judge/solution.js";
import { workload } from "../workloads.js";

export interface FirstCall {
  importSeconds: number;
  solveSeconds: number;
  proved: boolean;
  accuracy: string;
}

const problem = workload(process.argv[2]);
const began = performance.now();
const { solve } = await import("hqot");
const imported = performance.now();
const solution = solve(problem);
const solved = performance.now();

const { proved, accuracy } = judgeSolution(problem, planned(solution));
const [importSeconds, solveSeconds] = [(imported - began) / 1000, (solved - imported) / 1000];
console.log(JSON.stringify({ importSeconds, solveSeconds, proved, accuracy } satisfies FirstCall));
