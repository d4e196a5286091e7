// Today's assignment, costed under the same model as the plan, and set beside it.
import type { Plan, PlannedSolution } from "../index.js";
import { placesMayClose } from "../problem/rules.js";
import { brokenRules } from "./broken-rules.js";
import { type CostParts, costParts, loadsOf, noiseOf, routeValues, sentOf, sum } from "./costs.js";
import { filterRoutes, flowAlong } from "./routes.js";
import type { Assignment, Study } from "./study.js";
import { Trips } from "./trips.js";

export interface Today {
  assignment: Assignment;
  /** Of the routes that have a cost. */
  trips: Trips;
  parts: CostParts;
  cost: number;
  /** The people on routes that have no cost. With any, `cost` cannot be compared with the plan's. */
  uncosted: number;
  broken: string[];
  /** For each group, the fewest people who must change place to get from today to the plan. */
  moved: Float64Array;
  /** For each group, the people placed by the plan less those placed today. */
  added: Float64Array;
}

function assignmentOf({ problem }: Study, plan: Plan): Assignment {
  const unserved = sentOf({ plan }).map((sent, i) => Math.max(0, problem.supply[i] - sent));
  if (!placesMayClose(problem)) return { plan, unserved };
  const loads = loadsOf({ plan });
  const kept = new Set(problem.mustOpen);
  return { plan, unserved, openPlaces: Int32Array.from(loads.keys()).filter((j) => loads[j] > 0 || kept.has(j)) };
}

export function compareWithToday(study: Study, plan: Plan, solution: PlannedSolution): Today {
  const { problem } = study;
  const assignment = assignmentOf(study, plan);
  const { cost } = routeValues(problem, assignment);
  const hasCost = (k: number): boolean => cost(plan.from[k], plan.to[k]) < Infinity;
  const costed = filterRoutes(plan, hasCost);
  const noise = noiseOf(problem);
  const unserved = assignment.unserved.map((left) => (left > noise ? left : 0));
  const parts = costParts(problem, { ...assignment, plan: costed, unserved });

  const [before, after] = [sentOf(assignment), sentOf(solution)];
  const moved = before.map((sent, i) => Math.min(sent, after[i]));
  flowAlong(plan, solution.plan).forEach((kept, k) => (moved[plan.from[k]] -= Math.min(kept, plan.flow[k])));
  const denoise = (people: number): number => (Math.abs(people) > noise ? people : 0);
  return {
    assignment,
    trips: new Trips(problem, costed),
    parts,
    cost: sum(Object.values(parts)),
    uncosted: sum(plan.flow.filter((_, k) => !hasCost(k))),
    broken: brokenRules(study, assignment),
    moved: moved.map(denoise),
    added: after.map((sent, i) => denoise(sent - before[i])),
  };
}
