import type { Problem } from "hqot";
import { generator } from "../../bench/workloads.js";
import type { Flat } from "./problems.js";

/** A flat problem with rules, each of them as a full list. */
export interface Ruled extends Flat {
  minimumLoad?: number[];
  placeOpeningCost?: number[];
  supplyPenalty?: number[];
  demandPenalty?: number[];
  mustOpen?: number[];
}

export interface Size {
  groups: number;
  places: number;
  /** In one group. */
  people: number;
}

/** Whole masses and a random mix of every rule, at least one of which needs the search. Some have no plan. */
export function ruledProblem(seed: number, size: Size): Ruled {
  const random = generator(seed * 7919 + 13);
  const whole = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  const chance = (share: number) => random() < share;
  const oneOf = <T>(...choices: T[]) => choices[whole(0, choices.length - 1)];
  const list = (length: number, value: (k: number) => number) => Array.from({ length }, (_, k) => value(k));
  // Whole costs bring ties, and let bounds be rounded up.
  const parts = oneOf(1, 100, 100);
  const money = (least: number, most: number) => () => whole(least * parts, most * parts) / parts;
  const mostly = (usual: () => number, rare: number) => () => (chance(0.15) ? rare : usual());

  const [n, m] = [whole(1, size.groups), whole(1, size.places)];
  const supply = list(
    n,
    mostly(() => whole(1, size.people), 0),
  );
  const people = supply.reduce((total, x) => total + x);
  const mayClose = chance(0.7);
  const balance = mayClose || chance(0.7) ? "demand-at-most" : oneOf("exact", "supply-at-most");
  const roominess = oneOf(1.2, 2, 4);
  const demand = list(m, () => (balance === "demand-at-most" ? whole(0, 1 + (2 * roominess * people) / m) : 0));
  const seated = balance === "exact" ? people : balance === "supply-at-most" ? whole(0, people) : 0;
  for (let k = 0; k < seated; k++) demand[whole(0, m - 1)]++;

  const problem: Ruled = {
    supply,
    demand,
    balance,
    cost: list(n * m, oneOf(money(0, 2), money(-10, 30), money(0, 30), mostly(money(0, 30), Infinity))),
    congestion: list(
      n * m,
      oneOf(() => 0, money(0, 2), mostly(money(0, 4), 0)),
    ),
    capacity: list(n * m, chance(0.3) ? mostly(() => whole(1, size.people), Infinity) : () => Infinity),
  };
  if (mayClose) {
    const isLimited = chance(0.5);
    if (!isLimited || chance(0.5)) problem.placeOpeningCost = list(m, mostly(money(0, oneOf(3, 15 * size.people)), 0));
    if (chance(0.3)) problem.mustOpen = list(m, (j) => j).filter(() => chance(0.25));
    if (isLimited) problem.maxOpenPlaces = Math.max(problem.mustOpen?.length ?? 0, whole(chance(0.1) ? 0 : 1, m));
  }
  if (!mayClose || chance(0.3)) {
    const common = whole(2, size.people);
    problem.minimumFlow = list(
      n * m,
      oneOf(
        () => Infinity,
        () => common,
        mostly(() => whole(0, size.people), Infinity),
      ),
    );
  }
  if (chance(0.2)) problem.openingCost = list(n * m, mostly(money(0, 30), 0));
  if (chance(0.3)) problem.minimumLoad = list(m, (j) => whole(0, Math.min(demand[j], (oneOf(1, 2) * people) / m)));
  if (chance(0.15)) problem.maxCost = whole(10, 30);
  if (balance !== "demand-at-most") return problem;
  if (chance(0.2)) problem.crowding = list(m, money(0, 2));
  if (chance(0.2)) problem.unservedCost = list(n, money(0, 60));
  if (chance(0.15)) problem.supplyPenalty = list(n, money(5, 9));
  if (chance(0.15)) problem.demandPenalty = list(m, money(1, problem.supplyPenalty ? 1 : 4));
  if (problem.demandPenalty && chance(0.5)) delete problem.balance;
  return problem;
}

/** The same problem with masses and money in other units. */
export function rescale<Given extends Ruled>(problem: Given, mass: number, money: number): Given {
  const [perPerson, perSquare] = [money / mass, money / mass ** 2];
  const factors = {
    ...{ supply: mass, demand: mass, capacity: mass, minimumFlow: mass, minimumLoad: mass },
    ...{ openingCost: money, placeOpeningCost: money, cost: perPerson, unservedCost: perPerson },
    ...{ congestion: perSquare, crowding: perSquare, supplyPenalty: perSquare, demandPenalty: perSquare },
  } satisfies Partial<Record<keyof Problem, number>>;
  const scaled = { ...problem, maxCost: problem.maxCost && problem.maxCost * perPerson };
  for (const [field, factor] of Object.entries(factors)) scaled[field] = problem[field]?.map((x) => x * factor);
  return scaled;
}
