// large.ts FORM WORKLOAD TIME_LIMIT: solves one large problem once, and prints its time and this process's peak memory.

import { solve } from "hqot";
import { judgeByVerify } from "../judge/by-verify.js";
import { judgeSolution, planned } from "../judge/solution.js";
import { pointWorkload, sparseWorkload, workload } from "../workloads.js";
import { peakBytes } from "./memory.js";

export interface LargeRun {
  seconds: number;
  routes: number;
  usedRoutes: number;
  /** Resident bytes, input included, and what the process held before it built the input. */
  peakBytes: number;
  idleBytes: number;
  proved: boolean;
  accuracy: string;
}

/** The judge reads every route, which takes it seconds for each ten billion. */
const MOST_JUDGED = 1e11;

const FORMS = {
  dense: workload,
  points: pointWorkload,
  "squared points": (name: string) => pointWorkload(name, 1, "squared-euclidean"),
  sparse: (name: string) => sparseWorkload(name, 100),
};
export type Form = keyof typeof FORMS;

const [form, name, timeLimit] = process.argv.slice(2);
const idleBytes = peakBytes();
const problem = FORMS[form as Form](name);
const began = performance.now();
const solution = planned(solve(problem, { timeLimit: Number(timeLimit) }));
const measured = { seconds: (performance.now() - began) / 1000, peakBytes: peakBytes(), idleBytes };

const routes = "cost" in problem ? problem.cost.length : problem.supply.length * problem.demand.length;
const { proved, accuracy } = (routes > MOST_JUDGED ? judgeByVerify : judgeSolution)(problem, solution);
const usedRoutes = solution.plan.flow.length;
console.log(JSON.stringify({ ...measured, routes, usedRoutes, proved, accuracy } satisfies LargeRun));
