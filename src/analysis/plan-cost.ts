import type { NumberArray, PlannedSolution } from "../types.js";
import { isList } from "./fields.js";
import type { Model } from "./model.js";
import { Sum, sumError, total } from "./sum.js";

/** What a plan amounts to, worked out from its flows. */
export interface PlanCost {
  /** Σd. */
  fixed: Sum;
  objective: Sum;
  /** The objective with every term in absolute value. */
  gross: number;
  marginalError: number;
  /** What errors of mass are measured against: Σμ, or the mass moved where groups may pass their sizes and that is more. */
  people: number;
  /** For each group, the people who may stay unserved and do; negative if more are sent than it has. */
  left: Float64Array;
  /** For each place, the people who arrive. */
  load: Float64Array;
}

class Bill extends Sum {
  /** The sum with every term in absolute value. */
  gross = 0;

  pay(price: number, amount: number): void {
    if (!price) return;
    this.addProduct(price, amount);
    this.gross += Math.abs(price * amount);
  }
}

/** The share of a group that a sum of flows can miss by rounding alone. */
const ROUNDING = 1e-14;

/** Apart from its callers, as V8 would write out every flow if several of their branches did. */
function carries(flow: number, fault: string): string {
  return `carries ${flow}, ${fault}`;
}

/** Returns why the solution cannot be read as a plan for this problem, if so. */
export function shapeFault(
  { n, m, supply, find, cost, capacity, minimumFlow, integer, problem }: Model,
  solution: PlannedSolution,
  tolerance: number,
): string | undefined {
  const { rows, columns, from, to, flow } = solution.plan ?? {};
  if (rows !== n || columns !== m) return `The plan is ${rows} × ${columns}, and the problem ${n} × ${m}.`;
  const sizes = { supplyPrices: n, demandPrices: m, unserved: n, spare: m };
  for (const [name, size] of Object.entries(sizes) as [keyof typeof sizes, number][]) {
    const list = solution[name];
    if (!isList(list) || list.length !== size || !list.every(Number.isFinite)) {
      return `${name} does not hold ${size} finite numbers.`;
    }
  }
  if (![from, to, flow].every((list) => isList(list) && list.length === flow.length)) {
    return "The plan's from, to and flow are not arrays of one length.";
  }
  const isIndex = (index: number, size: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
  const routeFault = (r: number): string | undefined => {
    const i = from[r];
    const j = to[r];
    const x = flow[r];
    if (!isIndex(i, n) || !isIndex(j, m)) return "is out of range";
    if (r && i * m + j <= from[r - 1] * m + to[r - 1]) return "is repeated, or out of row-major order";
    if (!(Number.isFinite(x) && x > 0)) return carries(x, "which is not a positive number");
    if (integer && !Number.isInteger(x)) return carries(x, "which is not a whole number");
    const k = find(i, j);
    if (k < 0 || cost(i, j, k) === Infinity) {
      return problem.maxCost === undefined ? "is forbidden" : "is forbidden, or costs more than maxCost";
    }
    const least = Math.min(minimumFlow(i, j, k), supply[i]);
    if (x < least * (integer ? 1 : 1 - tolerance)) return carries(x, `below its minimumFlow of ${least}`);
    const most = capacity(i, j, k);
    if (x > most * (integer ? 1 : 1 + tolerance)) return carries(x, `above its capacity of ${most}`);
  };
  for (let r = 0; r < flow.length; r++) {
    const fault = routeFault(r);
    if (fault) return `Route (${from[r]}, ${to[r]}) ${fault}.`;
  }
}

/** Sums flows by group or by place, with compensation. */
function marginal(ends: Int32Array, flow: Float64Array, size: number): Float64Array {
  const sums = new Float64Array(size);
  const errors = new Float64Array(size);
  for (let r = 0; r < flow.length; r++) {
    const sum = sums[ends[r]] + flow[r];
    errors[ends[r]] += sumError(sums[ends[r]], flow[r], sum);
    sums[ends[r]] = sum;
  }
  return sums.map((sum, end) => sum + errors[end]);
}

export function costPlan(model: Model, { plan: { from, to, flow }, unserved }: PlannedSolution): PlanCost {
  const { n, m, supply, demand, unservedCost, entropy } = model;
  const { fixedCost = 0, routes } = model.problem;
  const fixed = new Bill();
  const objective = new Bill();

  if (isList(fixedCost)) {
    const rows = (isList(fixedCost[0]) ? fixedCost : [fixedCost]) as NumberArray[];
    for (const row of rows) for (const price of row) fixed.pay(price, 1);
  } else fixed.pay(fixedCost, routes ? routes.from.length : n * m);
  objective.addSum(fixed, 1);

  for (let r = 0; r < flow.length; r++) {
    const i = from[r];
    const j = to[r];
    const x = flow[r];
    const k = model.find(i, j);
    objective.pay(model.cost(i, j, k), x);
    objective.pay(model.congestion(i, j, k) * x, x);
    objective.pay(model.openingCost(i, j, k), 1);
    objective.pay(entropy && entropy * Math.log(x), x);
  }

  let missed = 0;
  const sends = marginal(from, flow, n);
  const left = sends.map((sent, i) => {
    const rest = supply[i] - sent;
    const mayStay = unservedCost[i] < Infinity;
    if (!model.groupsMayExceed) missed += mayStay ? Math.max(0, -rest) : Math.abs(rest);
    objective.pay(model.supplyPenalty[i] * rest, rest);
    // A prohibitive price must not multiply the rounding of a group that is served in full.
    if (!mayStay || (!model.integer && !unserved[i] && Math.abs(rest) <= ROUNDING * sent)) return 0;
    objective.pay(unservedCost[i], rest);
    return rest;
  });
  const load = marginal(to, flow, m);
  load.forEach((x, j) => {
    objective.pay(model.crowding[j] * x, x);
    objective.pay(model.demandPenalty[j] * (x - demand[j]), x - demand[j]);
    const open = x > 0 || !model.mayClose(j);
    if (open) objective.pay(model.placeOpeningCost[j], 1);
    if (!model.placesMayExceed) missed += Math.max(0, x - demand[j]);
    if (open) missed += Math.max(0, (model.spareAllowed ? model.minimumLoad[j] : demand[j]) - x);
  });
  const people = model.groupsMayExceed ? Math.max(model.mass, total(sends)) : model.mass;
  const gross = fixed.gross + objective.gross;
  return { fixed, objective, gross, marginalError: missed && missed / people, people, left, load };
}
