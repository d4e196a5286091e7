// An invented town that both examples plan for: five districts send patients to three hospitals.

import type { Plan, PlannedSolution, Solution, FailedScenario } from "hqot";

export const DISTRICTS = ["Harbour", "Market", "Hill", "River", "Plain"];
export const HOSPITALS = ["North", "Central", "South"];

export const town = {
  supply: [120, 200, 80, 150, 100],
  demand: [180, 290, 180],
  /** Minutes of travel. */
  cost: [
    [12, 20, 35],
    [22, 8, 21],
    [15, 25, 30],
    [30, 18, 12],
    [34, 24, 16],
  ],
  congestion: [
    [0.1, 0.08, 0.06],
    [0.05, 0.09, 0.05],
    [0.14, 0.1, 0.1],
    [0.06, 0.07, 0.11],
    [0.05, 0.06, 0.08],
  ],
};

/** Σ cπ + aπ²: what a plan costs under conditions that it may not have been made for. */
export function costOf({ from, to, flow }: Plan, { cost, congestion }: typeof town): number {
  return flow.reduce((total, x, k) => total + cost[from[k]][to[k]] * x + congestion[from[k]][to[k]] * x * x, 0);
}

export function optimal(result: Solution | FailedScenario): PlannedSolution {
  if (result.status === "error") throw result.error;
  if (result.status !== "optimal") throw new Error(`A solve ended as "${result.status}".`);
  return result;
}

/** Seeded uniform numbers in (0, 1), by Park and Miller's generator. */
export function seededRandom(seed: number): () => number {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

export const mean = (values: number[]): number => values.reduce((total, x) => total + x, 0) / values.length;
