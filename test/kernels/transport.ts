// Balanced problems for the kernels that find plans, and the conditions that their answers must meet.
import fc from "fast-check";
import { expect } from "vitest";
import { hundredths, mapRows, matrix, problems, sum, transpose, whole } from "../support/problems.js";
import { doubles, kernels, readDoubles } from "./kernels.js";

/** What the drivers of those kernels return. */
export const [INFEASIBLE, OPTIMAL] = [-1, 1];

/** Problems with some mass, half of them with capacities. `start` is any whole flows, which need not sum. */
export function transports({ side = 7, flow = 6, integer = false } = {}) {
  return problems({ side, flow, integer })
    .filter(({ supply }) => sum(supply) > 0)
    .chain((problem) => {
      const each = (entry) => matrix(entry, problem.supply.length, problem.demand.length);
      const limit = fc.oneof(fc.constant(Infinity), (integer ? whole : hundredths)(0, 2 * flow));
      const fields = { capacity: fc.option(each(limit), { nil: undefined, freq: 2 }), start: each(whole(0, flow)) };
      return fc.record(fields).map(({ capacity, start }) => ({
        ...problem,
        capacity,
        start: mapRows(start, (x, i, j) =>
          Math.floor(Math.min(x, problem.supply[i], problem.demand[j], capacity?.[i][j] ?? Infinity)),
        ),
      }));
    });
}

/** Calls a driver with the problem's core and a matrix of flows, and reads back what it left. */
export function runOn(problem, flows, drive) {
  const { supply, demand, cost, congestion, capacity } = problem;
  kernels.reset();
  const [rows, columns] = [supply, demand].map((mass) => kernels.makeSide(mass.length, doubles(mass)));
  const limits = capacity ? doubles(capacity.flat()) : 0;
  const core = kernels.makeCore(rows, columns, doubles(cost.flat()), doubles(congestion.flat()), limits);
  const flow = doubles(flows.flat());
  const result = drive(core, flow);
  return {
    result,
    plan: supply.map((_, i) => readDoubles(flow + 8 * i * demand.length, demand.length)),
    rowPrice: readDoubles(kernels.rowPrices(core), supply.length),
    columnPrice: readDoubles(kernels.columnPrices(core), demand.length),
  };
}

export const noFlows = ({ cost }) => mapRows(cost, () => 0);

export const costOf = ({ cost, congestion }, plan) =>
  sum(mapRows(plan, (x, i, j) => (x > 0 ? x * (cost[i][j] + congestion[i][j] * x) : 0)).flat());

/** Requires a cut that more supply must cross than can, which exists exactly if there is no plan. */
function expectShortage({ supply, demand, cost, capacity }): void {
  const shortages = Array.from({ length: 2 ** supply.length }, (_, set) => {
    const inSet = (values) => sum(values.filter((_, i) => (set >> i) & 1));
    const limits = mapRows(cost, (c, i, j) => (c < Infinity ? (capacity?.[i][j] ?? Infinity) : 0));
    return inSet(supply) - sum(transpose(limits).map((column, j) => Math.min(demand[j], inSet(column))));
  });
  expect(Math.max(...shortages)).toBeGreaterThan(1e-9);
}

/** Requires a plan at whose prices no route gains from `step` more or less, or else that there is no plan. */
export function expectSolved(problem, { result, plan, rowPrice, columnPrice }, step, tolerance = 1e-9): void {
  if (result === INFEASIBLE) return expectShortage(problem);
  expect(result).toBe(OPTIMAL);
  const { supply, demand, cost, congestion, capacity } = problem;
  const misses = [...plan.map((row, i) => sum(row) - supply[i]), ...transpose(plan).map((x, j) => sum(x) - demand[j])];
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-9);
  const faults = mapRows(plan, (x, i, j) => {
    const limit = capacity?.[i][j] ?? Infinity;
    const gain = rowPrice[i] + columnPrice[j] - cost[i][j] - 2 * congestion[i][j] * x;
    const allowed = congestion[i][j] * step + tolerance;
    if (!(x >= 0 && x <= limit) || (step > 0 && x % step !== 0)) return `route ${i}, ${j} carries ${x}`;
    return (x < limit && !(gain <= allowed)) || (x > 0 && !(gain >= -allowed)) ? `route ${i}, ${j} gains ${gain}` : [];
  });
  expect(faults.flat(2)).toEqual([]);
}
