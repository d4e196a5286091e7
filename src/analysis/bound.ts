import type { PlannedSolution } from "../types.js";
import type { Model } from "./model.js";
import type { PlanCost } from "./plan-cost.js";
import { Sum, sumError, total } from "./sum.js";

const MANY_PAIRS = 1e5;
/** With fewer pairs, ordering the groups takes longer than it saves. */
const PAIRS_TO_ORDER = 1e8;
/** A route that gains less than this share of the largest prices only breaks even. */
const TIED = 1e-13;
/** Passing over such routes may use this share of the tolerance. */
const TIES_SHARE = 0.4;
/** A share of the objective well below the finest tolerance. */
const NEGLIGIBLE = 1e-14;

export interface Bound {
  /** No plan costs less. */
  lowerBound: number;
  /** |objective − lowerBound|, or more where rounding may have narrowed it. */
  distance: number;
}

/** A group or place that pays idleCost × (size − load) + penalty × (size − load)² + crowding × load². */
interface Line {
  size: number;
  least: number;
  most: number;
  idleCost: number;
  penalty: number;
  crowding: number;
}

function largest(prices: Float64Array): number {
  return prices.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
}

/**
 * Under entropy every route carries something. Those between points that cost over `reach` more than their prices need
 * not be read, as together they lower the bound by at most `rest`, which is the objective's last digit.
 */
function entropicTail(model: Model, solution: PlannedSolution, objective: number): { reach: number; rest: number } {
  if (!model.entropy) return { reach: 0, rest: 0 };
  const rest = Number.EPSILON * Math.abs(objective);
  const reach = model.entropy * Math.max(0, Math.log((model.n * model.m * model.entropy) / rest));
  if (!model.problem.points || !Number.isFinite(reach + rest)) return { reach: Infinity, rest: 0 };
  const rounding = 4 * Number.EPSILON * (reach + largest(solution.supplyPrices) + largest(solution.demandPrices));
  return { reach: reach + rounding, rest };
}

/** The x in [0, most] that minimises curvature × x² − gain × x. */
function bestAmount(gain: number, curvature: number, most: number, integer: boolean): number {
  if (gain <= 0) return 0;
  const x = Math.min(gain / (2 * curvature), most);
  return integer ? Math.round(x) : x;
}

/**
 * The bound that the solution's prices prove, over every route. Between many points, most routes may break even to
 * within rounding. Lowering the groups' prices by a little more than that spares reading them, and costs little.
 */
export function priceBound(model: Model, solution: PlannedSolution, planCost: PlanCost, tolerance: number): Bound {
  if (!model.problem.points || model.entropy || model.n * model.m < MANY_PAIRS)
    return boundAt(model, solution, planCost);
  const allowed = tolerance * Math.abs(planCost.objective.value);
  const allowance = Math.min(
    TIED * (largest(solution.supplyPrices) + largest(solution.demandPrices)),
    (TIES_SHARE * allowed) / total(model.mostSent),
  );
  if (!(allowance > 0)) return boundAt(model, solution, planCost);
  const supplyPrices = new Float64Array(solution.supplyPrices).map((price) => price - allowance);
  const bound = boundAt(model, { ...solution, supplyPrices }, planCost);
  const narrowMiss = bound.distance > allowed && bound.distance <= allowed + allowance * total(model.mostSent);
  return narrowMiss ? boundAt(model, solution, planCost) : bound;
}

/** The Lagrangian bound, which holds whatever the prices are. */
function boundAt(model: Model, solution: PlannedSolution, { fixed, objective, left, load }: PlanCost): Bound {
  const { supply, demand, cost, congestion, capacity, openingCost, crowding, unservedCost, entropy, integer } = model;
  const { mostSent, mostLoad, leastLoad, supplyPenalty, demandPenalty } = model;
  const { supplyPrices, plan, unserved } = solution;
  const demandPrices = new Float64Array(solution.demandPrices);
  const limit = (i: number, j: number, k: number): number =>
    Math.min(capacity(i, j, k), entropy ? Infinity : Math.min(mostSent[i], mostLoad[j]));

  /** Adds a route's cost less its prices, at the flow given, or else at the flow that makes it least. */
  const addRoute = (sum: Sum, i: number, j: number, k: number, flow?: number): void => {
    const most = limit(i, j, k);
    if (!(most && mostSent[i] && mostLoad[j])) return;
    const c = cost(i, j, k);
    const price = supplyPrices[i] + demandPrices[j];
    const gain = price - c;
    const priceError = sumError(supplyPrices[i], demandPrices[j], price);
    const gainError = sumError(price, -c, gain);
    const exactGain = gain + priceError + gainError;
    if (entropy) {
      const x = Math.min(flow ?? Math.exp(exactGain / entropy - 1), most);
      if (x) sum.add(flow || x === most ? x * (entropy * Math.log(x) - exactGain) : -entropy * x);
      return;
    }
    const a = congestion(i, j, k);
    const opening = openingCost(i, j, k);
    const x = flow ? Math.min(flow, most) : bestAmount(exactGain, a, most, integer);
    if (!x || (!flow && opening && opening >= x * (exactGain - a * x))) return;
    sum.addParabola(-gain, a, x);
    sum.addProduct(-priceError, x);
    sum.addProduct(-gainError, x);
    sum.add(opening);
  };

  const routes = new Sum();
  const { reach, rest } = entropicTail(model, solution, objective.value);
  routes.add(-rest);
  const addLeast = (i: number, j: number, k: number): void => addRoute(routes, i, j, k);
  const order = model.n * model.m < PAIRS_TO_ORDER ? undefined : model.scanOrder?.();
  for (let turn = 0; turn < model.n; turn++) {
    const i = order ? order[turn] : turn;
    if (mostSent[i]) model.scan(i, supplyPrices[i] + reach, demandPrices, addLeast);
  }
  const bound = new Sum();
  bound.addSum(fixed, 1);
  bound.addSum(routes, 1);

  // Masses that balance only up to rounding let huge prices raise the bound at will. The slack, which is the gap
  // without the marginals' part, is immune to that, so it caps what their rounding can hide.
  const slack = new Sum();
  let doubt = 0;
  slack.addSum(routes, -1);
  /** Adds a line's own cost and what it pays for its load, at the load that makes them least. */
  const addLine = ({ size, least, most, idleCost, penalty, crowding }: Line, price: number, carried: number): void => {
    const gain = idleCost + 2 * penalty * size - price;
    const best = Math.max(least, bestAmount(gain, crowding + penalty, most, integer));
    const actual = Math.max(least, Math.min(carried, most));
    bound.addParabola(price, crowding, best);
    bound.addParabola(idleCost, penalty, size - best);
    doubt += Number.EPSILON * Math.abs(price * best);
    const slope = price - idleCost + crowding * (actual + best) + penalty * (actual - size + (best - size));
    slack.add(Math.max(0, (actual - best) * slope));
  };
  supply.forEach((size, i) => {
    if (model.problem.supplyPenalty !== undefined && unservedCost[i] < Infinity) {
      const line = {
        size,
        least: 0,
        most: mostSent[i],
        idleCost: unservedCost[i],
        penalty: supplyPenalty[i],
        crowding: 0,
      };
      return addLine(line, supplyPrices[i], size - left[i]);
    }
    const saving = supplyPrices[i] - unservedCost[i];
    bound.addProduct(Math.min(supplyPrices[i], unservedCost[i]), size);
    doubt += Number.EPSILON * Math.abs(supplyPrices[i] * size);
    if (saving === -Infinity) return;
    const waste = saving * ((saving > 0 ? size : 0) - left[i]);
    // For a group served in full this is marginal error, which the objective charges for, or takes for a saving.
    if (waste > 0 && (saving > 0 || unserved[i])) slack.add(waste);
    else doubt -= waste;
  });
  demand.forEach((size, j) => {
    const line = {
      size,
      least: leastLoad[j],
      most: mostLoad[j],
      idleCost: 0,
      penalty: demandPenalty[j],
      crowding: crowding[j],
    };
    addLine(line, demandPrices[j], load[j]);
    if (!model.mayClose(j)) bound.add(model.placeOpeningCost[j]);
  });
  const lowerBound = bound.value;
  bound.addSum(objective, -1);
  const excess = -bound.value;
  let hidden = integer ? 0 : excess + doubt;
  // A large plan is read once more only if that could narrow the gap by more than a trifle.
  if (!integer && (plan.flow.length < MANY_PAIRS || doubt > NEGLIGIBLE * Math.abs(objective.value))) {
    plan.flow.forEach((x, r) => addRoute(slack, plan.from[r], plan.to[r], model.find(plan.from[r], plan.to[r]), x));
    hidden = Math.min(hidden, slack.value + slack.doubt);
  }
  return { lowerBound, distance: Math.max(Math.abs(excess), excess + bound.doubt, hidden) };
}
