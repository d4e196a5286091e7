// Seeded problems with the rules that need branch-and-bound.

import { type DenseWorkload, generator, sum, workload } from "./workloads.js";

export interface SearchWorkload extends DenseWorkload {
  balance: "demand-at-most";
  integer?: boolean;
  placeOpeningCost?: Float64Array;
  maxOpenPlaces?: number;
  minimumFlow?: number;
  capacity?: Float64Array;
}

/** A dense workload whose places have `ratio` times as many seats as there are people. */
export function withSeats(name: string, ratio: number, seed = 1): SearchWorkload {
  const problem = workload(name, seed);
  return { ...problem, demand: problem.demand.map((seats) => Math.ceil(ratio * seats)), balance: "demand-at-most" };
}

/**
 * Candidate places with `ratio` times the seats that are needed. Opening one costs `level` for each seat of an
 * average place, give or take a fifth, and grows with the square root of its size, so that large places are good value.
 */
export function locationWorkload(name: string, ratio: number, level: number, seed = 1): SearchWorkload {
  const problem = withSeats(name, ratio, seed);
  const random = generator(~seed);
  const meanSeats = sum(problem.demand) / problem.demand.length;
  const costOf = (seats: number): number => level * Math.sqrt(seats * meanSeats) * (0.8 + 0.4 * random());
  return { ...problem, placeOpeningCost: problem.demand.map(costOf) };
}

/** Gives each route a whole capacity from `least` to `most`. */
export function withCapacities(problem: SearchWorkload, least: number, most: number, seed = 5): SearchWorkload {
  const random = generator(seed);
  return { ...problem, capacity: problem.cost.map(() => least + Math.floor((most - least + 1) * random())) };
}

/** The same choice among a tenth of the people, in whole numbers: few enough for one variable a person and route. */
export function withSmallGroups(problem: SearchWorkload): SearchWorkload {
  const { supply, demand, congestion, placeOpeningCost } = problem;
  return {
    ...problem,
    supply: supply.map((size) => Math.round(size / 10)),
    demand: demand.map((seats) => Math.ceil(seats / 10)),
    congestion: typeof congestion === "number" ? 10 * congestion : congestion.map((a) => 10 * a),
    placeOpeningCost: placeOpeningCost?.map((cost) => cost / 10),
    integer: true,
  };
}
