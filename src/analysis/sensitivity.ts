import type { NumberArray, PerRoute, PlannedSolution, PointCongestion, Problem, Solution } from "../types.js";
import { checkKeys, FINITE, readVector, refuse } from "./fields.js";
import { findMargins, type Margins } from "./margins.js";
import { type Model, readModel, refuseFields, searchedField } from "./model.js";
import { respond } from "./response.js";
import { total } from "./sum.js";
import { findSupport, type Support } from "./support.js";
import { verifyModel } from "./verify.js";

/** How fast each field moves, in that field's own forms; default 0. */
export interface Direction {
  cost?: PerRoute;
  congestion?: PerRoute | PointCongestion;
  supply?: number | NumberArray;
  demand?: number | NumberArray;
  /** These three only where the problem has them. */
  minimumLoad?: number | NumberArray;
  supplyPenalty?: number | NumberArray;
  demandPenalty?: number | NumberArray;
}

const RULES = ["minimumLoad", "supplyPenalty", "demandPenalty"] as const;
type Rule = (typeof RULES)[number];

export interface Sensitivity {
  /** The optimum's derivative in each entry of a field. `cost` and `congestion` are in the order of `plan.flow`. */
  gradient: Record<Exclude<keyof Direction, Rule>, Float64Array> & Partial<Record<Rule, Float64Array>>;
  /**
   * The solution's derivative along the direction; `flow` is in the order of `plan.flow`. Absent if no direction was
   * given, or if the plan cannot follow it smoothly on the routes in use.
   */
  change?: { objective: number; flow: Float64Array; unserved: Float64Array; spare: Float64Array };
  /** Whether the derivatives may hold on one side only, or on neither. */
  degenerate: boolean;
  /** Why the point is degenerate, or `change` absent. */
  notes: string[];
}

/** Loose enough for any default solve, and tight enough to catch the solution of another problem. */
const OPTIMALITY = 1e-8;
/** A direction's masses balance if they do so to this share of their size. */
const BALANCE = 1e-9;

function findChange(
  model: Model,
  { plan }: PlannedSolution,
  { left, room }: Margins,
  support: Support,
  gradient: Sensitivity["gradient"],
  direction: Direction,
): Sensitivity["change"] | string {
  const { n, m } = model;
  checkKeys(
    "direction",
    direction,
    ["cost, congestion, supply, demand", ...RULES.filter((rule) => gradient[rule])].join(", "),
  );
  const cost = model.perRoute("direction.cost", direction.cost ?? 0, FINITE);
  const congestion = model.perCongestion("direction.congestion", direction.congestion, FINITE);
  const supply = readVector("direction.supply", direction.supply ?? 0, n, FINITE);
  const demand = readVector("direction.demand", direction.demand ?? 0, m, FINITE);

  const [minimumLoad, supplyPenalty, demandPenalty] = RULES.map((rule) =>
    readVector(`direction.${rule}`, direction[rule] ?? 0, rule === "supplyPenalty" ? n : m, FINITE),
  );

  const taken = demand.slice();
  for (const j of support.atMinimum) taken[j] = minimumLoad[j];
  const excess = Float64Array.from([...supply, ...taken.map((size) => -size), total(taken) - total(supply)]);
  const rounding = BALANCE * total(excess.map(Math.abs));
  const closed = !model.spareAllowed && model.unservedCost.every((price) => price === Infinity);
  if (closed && Math.abs(excess[n + m]) > rounding) {
    refuse(`direction.supply totals ${total(supply)} and direction.demand ${total(demand)}; make them equal.`);
  }
  const partExcess = new Float64Array(excess.length);
  excess.forEach((amount, node) => (partExcess[support.parts.rootOf(node)] += amount));
  if (partExcess.some((amount) => Math.abs(amount) > rounding))
    return "This change of masses needs routes that are not in use.";
  if (support.flatCycle) return "A plan that is not unique has no derivative.";

  // How fast each amount's marginal cost would rise if the amount stood still.
  const used = plan.flow.length;
  const slope = new Float64Array(used + n + m);
  let objective = 0;
  for (const [field, rates] of Object.entries({ supply, demand, minimumLoad, supplyPenalty, demandPenalty })) {
    objective += total(gradient[field as keyof Direction]?.map((rise, k) => rise * rates[k]) ?? []);
  }
  plan.flow.forEach((x, r) => {
    const [i, j] = [plan.from[r], plan.to[r]];
    const k = model.find(i, j);
    slope[r] = cost(i, j, k) + 2 * x * congestion(i, j, k);
    objective += x * (cost(i, j, k) + x * congestion(i, j, k));
  });
  supplyPenalty.forEach((rate, i) => (slope[used + i] = 2 * left[i] * rate));
  demand.forEach((rate, j) => (slope[used + n + j] = 2 * (room[j] * demandPenalty[j] - model.crowding[j] * rate)));

  const rates = respond(support, excess, slope);
  if (!rates) return "The linear solve did not converge: congestions or flows span too many decades.";
  for (const j of support.atMinimum) rates[used + n + j] = demand[j] - minimumLoad[j];
  // Past its target, a group has nobody unserved and a place no spare seat.
  const unserved = rates.slice(used, used + n).map((rate, i) => (left[i] < 0 ? 0 : rate));
  const spare = rates.slice(used + n).map((rate, j) => (room[j] < 0 ? 0 : rate));
  return { objective, flow: rates.slice(0, used), unserved, spare };
}

function findGradient(model: Model, solution: PlannedSolution, margins: Margins): Sensitivity["gradient"] {
  const { problem, unservedCost, supplyPenalty, demandPenalty, spareAllowed } = model;
  const { plan, supplyPrices } = solution;
  const { left, room, placeGain } = margins;
  const gradient: Sensitivity["gradient"] = {
    cost: new Float64Array(plan.flow),
    congestion: Float64Array.from(plan.flow, (x) => x * x),
    supply: unservedCost.map((price, i) =>
      Math.min(price + 2 * supplyPenalty[i] * left[i], model.groupsMayExceed ? Infinity : supplyPrices[i]),
    ),
    demand: placeGain.map((gain, j) => {
      const held = model.placesMayExceed ? 0 : Math.min(gain, spareAllowed ? 0 : Infinity);
      return held + 2 * demandPenalty[j] * room[j];
    }),
  };
  if (problem.minimumLoad !== undefined) {
    gradient.minimumLoad = placeGain.map((gain) => (spareAllowed ? Math.max(0, gain) : 0));
  }
  if (problem.supplyPenalty !== undefined) gradient.supplyPenalty = Float64Array.from(left, (miss) => miss * miss);
  if (problem.demandPenalty !== undefined) gradient.demandPenalty = Float64Array.from(room, (miss) => miss * miss);
  return gradient;
}

/** How the optimum responds to c, a, μ, ν, minimum loads and penalties, and how the whole plan moves along a direction in them. */
export function sensitivity(problem: Problem, solution: Solution, direction?: Direction): Sensitivity {
  const model = readModel(problem);
  refuseFields("sensitivity", problem, ["integer", searchedField(problem) ?? "openingCost"]);
  const { optimal, faults } = verifyModel(model, solution, OPTIMALITY);
  if (!optimal || solution.status === "infeasible") {
    refuse(
      `sensitivity needs this problem's optimum at the default tolerance. ${faults[0] ?? `The status is ${solution.status}.`}`,
    );
  }
  const margins = findMargins(model, solution);
  const gradient = findGradient(model, solution, margins);
  const support = findSupport(model, solution, margins);
  const result = { gradient, degenerate: support.notes.length > 0, notes: support.notes };
  if (direction === undefined) return result;
  const change = findChange(model, solution, margins, support, gradient, direction);
  return typeof change === "string"
    ? { gradient, degenerate: true, notes: [...support.notes, change] }
    : { ...result, change };
}
