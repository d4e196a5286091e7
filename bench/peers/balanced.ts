import { matrix } from "../shape-parts.js";
import type { Shaped } from "../shapes.js";
import { type DenseWorkload, sum } from "../workloads.js";

/**
 * The same linear problem with equal totals, for a peer that takes no other: one more place holds the unserved, and
 * one more group fills the spare seats. Undefined where capacities or crowding leave no such form.
 */
export function balanced(problem: Shaped): DenseWorkload | undefined {
  const { supply, demand, cost, balance, unservedCost } = problem;
  if (problem.capacity || problem.crowding) return undefined;
  const [n, m] = [supply.length, demand.length];
  const surplus = sum(supply) - sum(demand);
  const unserved = unservedCost !== undefined ? sum(supply) : balance === "supply-at-most" ? surplus : 0;
  const spare = unserved - surplus;
  const extended = (masses: Float64Array, extra: number): Float64Array =>
    extra > 0 ? Float64Array.from([...masses, extra]) : masses;
  const [rows, columns] = [extended(supply, spare), extended(demand, unserved)];
  const costOf = (i: number, j: number): number => (i === n ? 0 : j === m ? (unservedCost ?? 0) : cost[i * m + j]);
  return { supply: rows, demand: columns, cost: matrix(rows.length, columns.length, costOf), congestion: 0 };
}
