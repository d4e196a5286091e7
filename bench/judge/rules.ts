// Judges a plan under the rules that need branch-and-bound, from their definitions.

import type { SearchWorkload } from "../search-workloads.js";
import { entry, sum } from "../workloads.js";
import { type Flows, judge } from "./index.js";

/** What a plan costs; Infinity if it breaks a rule by more than `leeway` of all people. */
export function costUnderRules(problem: SearchWorkload, plan: Flows, leeway = problem.integer ? 0 : 1e-9): number {
  const { supply, demand, placeOpeningCost, maxOpenPlaces = Infinity, minimumFlow = 0, capacity = Infinity } = problem;
  const [unsent, load] = [supply.slice(), demand.map(() => 0)];
  for (let k = 0; k < plan.flow.length; k++) {
    const [i, j, x] = [plan.from[k], plan.to[k], plan.flow[k]];
    const [least, most] = [Math.min(minimumFlow, supply[i]), entry(capacity, i * demand.length + j)];
    if (x < least * (1 - leeway) || x > most * (1 + leeway)) return Infinity;
    unsent[i] -= x;
    load[j] += x;
  }
  const missed = sum(unsent.map(Math.abs)) + sum(load.map((people, j) => Math.max(0, people - demand[j])));
  const open = [...load.keys()].filter((j) => load[j] > 0);
  const { objective } = judge(problem, plan, 0);
  if (missed > leeway * sum(supply) || open.length > maxOpenPlaces || Number.isNaN(objective)) return Infinity;
  return open.reduce((total, j) => total + (placeOpeningCost?.[j] ?? 0), objective);
}
