import { holdsNoPlan } from "../plan.js";
import type { InfeasibleSolution, PlannedSolution, PointCongestion, Problem, Solution } from "../types.js";
import { priceBound } from "./bound.js";
import { findConflict } from "./conflict.js";
import { checkKeys, checkNumber, isList, NON_NEGATIVE } from "./fields.js";
import { type Model, readModel, searchedField } from "./model.js";
import { costPlan, shapeFault } from "./plan-cost.js";
import { placeFaults } from "./rules.js";
import { shortfallFault } from "./shortfall.js";

/** Every number is recomputed. They are NaN where the solution has no readable plan. */
export interface Verification {
  /** Whether there is no fault: the plan is feasible (or the named set is short), and what is reported is true. */
  valid: boolean;
  /** Whether the solution is valid and its prices prove the plan optimal. */
  optimal: boolean;
  objective: number;
  /** The bound that the prices prove. */
  lowerBound: number;
  gap: number;
  marginalError: number;
  /** What is wrong, in sentences. */
  faults: string[];
  /** What is not wrong, but is not proved either. */
  notes: string[];
}

const DEFAULT_TOLERANCE = 1e-9;
/** An objective whose terms cancel is measured against this share of their size. */
const LEAST_SHARE = 1e-4;

/** The least non-zero cost of moving one unit, which gives a scale where the optimum is 0. */
function smallestUnitCost(model: Model): number {
  const meanGroup = model.mass / model.n;
  let least = Infinity;
  const consider = (cost: number): void => {
    if (cost) least = Math.min(least, Math.abs(cost));
  };
  const considerRoute = (i: number, j: number, k: number): void => {
    consider(model.cost(i, j, k));
    consider(model.congestion(i, j, k) * meanGroup);
  };
  if (model.problem.points) {
    // Distances can be as small as one likes, so they set no scale.
    const { congestion = 0 } = model.problem;
    const { perGroup = 0, perPlace = 0 } =
      typeof congestion === "number" ? { perGroup: congestion } : (congestion as PointCongestion);
    for (const part of [perGroup, perPlace]) for (const a of isList(part) ? part : [part]) consider(a * meanGroup);
  } else for (let i = 0; i < model.n; i++) model.routesOf(i, considerRoute);
  model.unservedCost.forEach(consider);
  for (const squares of [model.crowding, model.supplyPenalty, model.demandPenalty]) {
    squares.forEach((weight) => consider(weight * meanGroup));
  }
  return least < Infinity ? least : model.entropy;
}

function verifyPlan(model: Model, solution: PlannedSolution, tolerance: number): Verification {
  const planCost = costPlan(model, solution);
  const { marginalError, people, gross, left, load } = planCost;
  const { lowerBound, distance } = priceBound(model, solution, planCost, tolerance);
  const objective = planCost.objective.value;
  const scale = Math.max(Math.abs(objective), LEAST_SHARE * gross);
  let raisedScale: number | undefined;
  /** A difference of costs as a share of the objective, or of the raised scale where that share is above `limit`. */
  const relative = (difference: number, limit: number): number => {
    if (difference <= limit * scale) return difference > 0 ? difference / scale : 0;
    raisedScale ??= Math.max(scale, LEAST_SHARE * model.mass * smallestUnitCost(model));
    return difference / raisedScale;
  };
  const gap = relative(distance, tolerance);

  const faults = placeFaults(model, solution, load, model.integer ? 0 : tolerance * people);
  const expect = (holds: boolean, fault: string): void => void (holds || faults.push(fault));
  // However tight the tolerance, reported numbers may carry the rounding of the solver's own sums.
  const leeway = Math.max(tolerance, DEFAULT_TOLERANCE);
  const isSmall = (difference: number): boolean => relative(difference, leeway) <= leeway;
  const misreported = (name: keyof PlannedSolution): string => `${name} is reported as ${solution[name]}, but`;
  expect(marginalError <= (model.integer ? 0 : tolerance), `The plan misses its marginals by ${marginalError} of Σμ.`);
  expect(
    Number.isFinite(objective) && isSmall(Math.abs(solution.objective - objective)),
    `${misreported("objective")} is ${objective}.`,
  );
  expect(
    Math.abs(solution.marginalError - marginalError) <= leeway,
    `${misreported("marginalError")} is ${marginalError}.`,
  );
  const spare = model.demand.map((size, j) => (model.spareAllowed ? size - load[j] : 0));
  for (const [name, idle, sizes] of [
    ["unserved", left, model.supply],
    ["spare", spare, model.demand],
  ] as const) {
    const wrong = idle.findIndex(
      (amount, k) => Math.abs(solution[name][k] - Math.max(0, amount)) > leeway * Math.max(sizes[k], people),
    );
    expect(wrong < 0, `${name}[${wrong}] does not agree with the plan.`);
  }

  const searched = gap > tolerance && searchedField(model.problem);
  const highest = searched ? objective : lowerBound;
  const overstated = solution.lowerBound - highest;
  expect(
    solution.lowerBound <= highest || overstated / Math.abs(highest) <= leeway || isSmall(overstated),
    `${misreported("lowerBound")} ${searched ? "the plan costs" : "the prices prove"} only ${highest}.`,
  );
  const notes = searched
    ? [
        `With ${searched} the solver's bound comes from a search that prices cannot prove: optimality is not proved here.`,
      ]
    : [];
  if (solution.status === "optimal") {
    const [claimed, limit] = searched ? [relative(objective - solution.lowerBound, leeway), leeway] : [gap, tolerance];
    expect(claimed <= limit, `The plan is called optimal, but its gap is ${claimed}.`);
  } else if (!(gap <= tolerance)) notes.push(`The solve stopped early (${solution.status}): optimality is not proved.`);
  const valid = !faults.length;
  return { valid, optimal: valid && gap <= tolerance, objective, lowerBound, gap, marginalError, faults, notes };
}

function withoutPlan(fault: string | undefined): Verification {
  const numbers = { objective: NaN, lowerBound: NaN, gap: NaN, marginalError: NaN };
  return { valid: !fault, optimal: false, ...numbers, faults: fault ? [fault] : [], notes: [] };
}

/** A conflict of rules that need a search may have no short proof. All there is to check then is that it has such rules. */
function verifyConflict(model: Model, solution: InfeasibleSolution): Verification {
  if (!searchedField({ ...model.problem, openingCost: undefined })) {
    return withoutPlan("The rules are said to conflict, but no place may close and no route has a minimumFlow.");
  }
  const found = findConflict(model);
  const isShortAlike = Math.abs(solution.shortfall - found.shortfall) <= (found.shortfall && 1e-9 * model.mass);
  const wrong =
    (["groups", "places"] as const).find((field) => `${solution[field]}` !== `${found[field]}`) ??
    (isShortAlike ? undefined : "shortfall");
  if (wrong) return withoutPlan(`${wrong} does not agree with the rules.`);
  if (found.shortfall > 0) return withoutPlan(undefined);
  return { ...withoutPlan(undefined), notes: ["A search found that the rules conflict: that is not proved here."] };
}

export function verifyModel(model: Model, solution: Solution, tolerance: number): Verification {
  if (solution?.status === "infeasible" && solution.reason === "rules-conflict") return verifyConflict(model, solution);
  if (solution?.status === "infeasible") return withoutPlan(shortfallFault(model, solution, tolerance));
  if (!/^(optimal|time-limit|iteration-limit|stalled)$/.test(solution?.status)) {
    return withoutPlan(`The status "${solution?.status}" is unknown.`);
  }
  const fault = shapeFault(model, solution, tolerance);
  if (fault) return withoutPlan(fault);
  if (holdsNoPlan(solution)) return withoutPlan("The solution holds no plan.");
  return verifyPlan(model, solution, tolerance);
}

/**
 * Checks a solution against the problem's definition, with none of the solver's code. A wrong solution is reported in
 * `faults`; a problem that cannot be read throws `InvalidProblemError`.
 */
export function verify(problem: Problem, solution: Solution, options: { tolerance?: number } = {}): Verification {
  checkKeys("options", options, "tolerance");
  const tolerance = checkNumber("tolerance", options.tolerance ?? DEFAULT_TOLERANCE, NON_NEGATIVE);
  return verifyModel(readModel(problem), solution, tolerance);
}
