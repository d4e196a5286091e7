import type { NumberArray, PerRoute, PlannedSolution, PointCongestion, Problem, Solution } from "../types.js";
import { checkKeys, FINITE, readVector, refuse } from "./fields.js";
import { type Model, readModel, refuseFields } from "./model.js";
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
}

export interface Sensitivity {
  /** The optimum's derivative in each entry of a field. `cost` and `congestion` are in the order of `plan.flow`. */
  gradient: Record<keyof Direction, Float64Array>;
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
  support: Support,
  gradient: Sensitivity["gradient"],
  direction: Direction,
): Sensitivity["change"] | string {
  const { n, m } = model;
  checkKeys("direction", direction, "cost, congestion, supply, demand");
  const cost = model.perRoute("direction.cost", direction.cost ?? 0, FINITE);
  const congestion = model.perCongestion("direction.congestion", direction.congestion, FINITE);
  const supply = readVector("direction.supply", direction.supply ?? 0, n, FINITE);
  const demand = readVector("direction.demand", direction.demand ?? 0, m, FINITE);

  const excess = Float64Array.from([...supply, ...demand.map((size) => -size), total(demand) - total(supply)]);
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
  let objective = total(supply.map((rate, i) => rate * gradient.supply[i]));
  plan.flow.forEach((x, r) => {
    const [i, j] = [plan.from[r], plan.to[r]];
    const k = model.find(i, j);
    slope[r] = cost(i, j, k) + 2 * x * congestion(i, j, k);
    objective += x * (cost(i, j, k) + x * congestion(i, j, k));
  });
  demand.forEach((rate, j) => {
    slope[used + n + j] = -2 * model.crowding[j] * rate;
    objective += rate * gradient.demand[j];
  });

  const rates = respond(support, excess, slope);
  if (!rates) return "The linear solve did not converge: congestions or flows span too many decades.";
  return { objective, flow: rates.slice(0, used), unserved: rates.slice(used, used + n), spare: rates.slice(used + n) };
}

/** How the optimum responds to c, a, μ and ν, and how the whole plan moves along a direction in them. */
export function sensitivity(problem: Problem, solution: Solution, direction?: Direction): Sensitivity {
  const model = readModel(problem);
  refuseFields("sensitivity", problem, ["integer", "openingCost"]);
  const { optimal, faults } = verifyModel(model, solution, OPTIMALITY);
  if (!optimal || solution.status === "infeasible") {
    refuse(
      `sensitivity needs this problem's optimum at the default tolerance. ${faults[0] ?? `The status is ${solution.status}.`}`,
    );
  }
  const { plan, supplyPrices, demandPrices, spare } = solution;
  const gradient = {
    cost: new Float64Array(plan.flow),
    congestion: Float64Array.from(plan.flow, (x) => x * x),
    supply: model.unservedCost.map((price, i) => Math.min(price, supplyPrices[i])),
    demand: model.crowding.map((b, j) =>
      Math.min(demandPrices[j] + 2 * b * (model.demand[j] - spare[j]), model.spareAllowed ? 0 : Infinity),
    ),
  };
  const support = findSupport(model, solution);
  const result = { gradient, degenerate: support.notes.length > 0, notes: support.notes };
  if (direction === undefined) return result;
  const change = findChange(model, solution, support, gradient, direction);
  return typeof change === "string"
    ? { gradient, degenerate: true, notes: [...support.notes, change] }
    : { ...result, change };
}
