import type { NumberArray, PerRoute, PointCongestion, Problem } from "../types.js";
import {
  checkKeys,
  checkNumber,
  FINITE,
  isList,
  LIMIT,
  NON_NEGATIVE,
  POSITIVE,
  type Range,
  readMatrix,
  readVector,
  refuse,
  type RouteField,
} from "./fields.js";
import { denseNetwork, type Network, sparseNetwork, type Visitor } from "./network.js";
import { pointNetwork } from "./point-network.js";
import { type Opening, readLoads, readOpening, type Loads, withoutBanned } from "./rules.js";
import { total } from "./sum.js";

/** A problem with its defaults filled in and each field in one form. */
export interface Model extends Network, Loads, Opening {
  problem: Problem;
  n: number;
  m: number;
  supply: Float64Array;
  /** Rescaled to the supply's total under exact balance. */
  demand: Float64Array;
  /** Σμ. */
  mass: number;
  congestion: RouteField;
  /** Floored for whole-number flows. */
  capacity: RouteField;
  openingCost: RouteField;
  /** Rounded up for whole-number flows. A smaller group need only stay together. */
  minimumFlow: RouteField;
  integer: boolean;
  /** 0 where there is none. */
  entropy: number;
  /** Reads another field that has one value a route. */
  perRoute(name: string, field: PerRoute, range: Range): RouteField;
  /** Reads a congestion in any of its forms. */
  perCongestion(name: string, field: Problem["congestion"], range: Range): RouteField;
  /** Visits every allowed route of group i. */
  routesOf(i: number, visit: Visitor): void;
}

const FIELDS =
  "supply, demand, cost, congestion, fixedCost, capacity, openingCost, routes, points, integer, entropy, balance, " +
  "crowding, unservedCost, maxCost, forbidden, minimumLoad, supplyPenalty, demandPenalty, placeOpeningCost, " +
  "maxOpenPlaces, mustOpen, minimumFlow";

/** The first field that prices cannot prove an optimum for, if any. */
export function searchedField(problem: Problem): keyof Problem | undefined {
  const fields = ["openingCost", "placeOpeningCost", "maxOpenPlaces"] as const;
  return fields.find((field) => problem[field] !== undefined) ?? (problem.minimumFlow ? "minimumFlow" : undefined);
}

/** Refuses a problem that sets any of `fields` to other than its default. */
export function refuseFields(caller: string, problem: Problem, fields: (keyof Problem)[]): void {
  const used = fields.find((field) => ![undefined, false, "exact"].includes(problem[field] as string));
  if (used) refuse(`${caller} does not support ${used}; leave that field out.`);
}

export function readMasses(name: string, masses: NumberArray): Float64Array {
  if (!isList(masses) || !masses.length) refuse(`${name} must be an array of at least one number.`);
  return readVector(name, masses, masses.length, NON_NEGATIVE);
}

function readNetwork({ cost, routes, points, maxCost = Infinity }: Problem, n: number, m: number): Network {
  if (!points) return routes ? sparseNetwork(routes, cost!, n, m) : denseNetwork(cost!, n, m);
  if (routes || cost !== undefined) refuse("points cannot be combined with cost or routes; give one of them.");
  checkKeys("points", points, "supply, demand, metric");
  return pointNetwork(points, n, m, maxCost);
}

export function readModel(problem: Problem): Model {
  checkKeys("The problem", problem, FIELDS);
  const { balance = "exact", integer = false, entropy, unservedCost } = problem;
  if (!/^(exact|(demand|supply)-at-most)$/.test(balance)) refuse(`balance "${balance}" is unknown.`);
  const supply = readMasses("supply", problem.supply);
  const demand = readMasses("demand", problem.demand);
  const [n, m, mass, seats] = [supply.length, demand.length, total(supply), total(demand)];
  const loose = [unservedCost, problem.supplyPenalty, problem.demandPenalty].some((field) => field !== undefined);
  if (balance === "exact" && !loose && mass !== seats) {
    const whole = Math.max(mass, seats) <= 2 ** 53 && supply.every(Number.isInteger) && demand.every(Number.isInteger);
    if (whole || Math.abs(mass - seats) > 1e-6 * Math.max(mass, seats)) {
      refuse(`supply totals ${mass} and demand ${seats}; make them equal, or set balance.`);
    }
    demand.forEach((size, j) => (demand[j] = size * (mass / seats)));
  }

  const network = withoutBanned(readNetwork(problem, n, m), problem, n, m);
  const opening = readOpening(problem, m);
  const perRoute: Model["perRoute"] = (name, field, range) =>
    readMatrix(name, field, n, m, range, problem.routes?.from.length);
  const perCongestion: Model["perCongestion"] = (name, field = 0, range) => {
    if (!problem.points || typeof field !== "object" || isList(field)) return perRoute(name, field as PerRoute, range);
    checkKeys(name, field, "perGroup, perPlace, perDistance");
    const { perGroup = 0, perPlace = 0, perDistance = 0 } = field as PointCongestion;
    const ofGroup = readVector(`${name}.perGroup`, perGroup, n, range);
    const ofPlace = readVector(`${name}.perPlace`, perPlace, m, range);
    checkNumber(`${name}.perDistance`, perDistance, range);
    return (i, j, k) => ofGroup[i] + ofPlace[j] + (perDistance && perDistance * network.cost(i, j, k));
  };
  const capacity = perRoute("capacity", problem.capacity ?? Infinity, LIMIT);
  const minimumFlow = perRoute("minimumFlow", problem.minimumFlow ?? 0, LIMIT);
  const noPrices = new Float64Array(m);
  if (problem.fixedCost !== undefined) perRoute("fixedCost", problem.fixedCost, FINITE);
  return {
    ...network,
    ...opening,
    ...readLoads(problem, supply, demand, network, opening),
    problem,
    n,
    m,
    supply,
    demand,
    mass,
    congestion: perCongestion("congestion", problem.congestion, NON_NEGATIVE),
    capacity: integer ? (i, j, k) => Math.floor(capacity(i, j, k)) : capacity,
    openingCost: perRoute("openingCost", problem.openingCost ?? 0, NON_NEGATIVE),
    minimumFlow: integer ? (i, j, k) => Math.ceil(minimumFlow(i, j, k)) : minimumFlow,
    integer,
    entropy: entropy === undefined ? 0 : checkNumber("entropy", entropy, POSITIVE),
    perRoute,
    perCongestion,
    routesOf: (i, visit) => network.scan(i, Infinity, noPrices, visit),
  };
}
