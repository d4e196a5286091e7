// The planning rules, as the checks read them.
import type { PlannedSolution, Problem } from "../types.js";
import { checkKeys, checkList, checkNumber, isList, LIMIT, NON_NEGATIVE, PRICE, readVector, refuse } from "./fields.js";
import type { Network } from "./network.js";
import { total } from "./sum.js";

export interface Opening {
  placeOpeningCost: Float64Array;
  maxOpenPlaces: number;
  mayClose(place: number): boolean;
}

/** What the groups and places may carry, and what they pay for it. */
export interface Loads {
  crowding: Float64Array;
  /** `Infinity` for a group that must be served. */
  unservedCost: Float64Array;
  spareAllowed: boolean;
  supplyPenalty: Float64Array;
  demandPenalty: Float64Array;
  /** Whether that side's sizes are targets that may be passed. */
  groupsMayExceed: boolean;
  placesMayExceed: boolean;
  /** Of a place that is open; rounded up for whole-number flows. */
  minimumLoad: Float64Array;
  /** What a place takes in any plan. */
  leastLoad: Float64Array;
  /** The sizes or, where these may be passed, finite limits that some optimal plan obeys. */
  mostSent: Float64Array;
  mostLoad: Float64Array;
}

function readIndices(name: string, list: unknown, length: number, count: number): ArrayLike<number> {
  const indices = checkList(name, list, length, [0, count - 1, `a whole number from 0 to ${count - 1}`]);
  const k = indices.findIndex((index) => index % 1 > 0);
  return k < 0 ? indices : refuse(`${name}[${k}] is ${indices[k]}; give a whole number.`);
}

/** The network without the routes that `maxCost` and `forbidden` rule out. */
export function withoutBanned(network: Network, problem: Problem, n: number, m: number): Network {
  const { maxCost = Infinity, forbidden } = problem;
  if (checkNumber("maxCost", maxCost, PRICE) === Infinity && forbidden === undefined) return network;
  const banned = new Array<Set<number> | undefined>(n);
  if (forbidden !== undefined) {
    checkKeys("forbidden", forbidden, "from, to");
    const from = readIndices("forbidden.from", forbidden.from, forbidden.from?.length, n);
    const to = readIndices("forbidden.to", forbidden.to, from.length, m);
    for (let k = 0; k < from.length; k++) (banned[from[k]] ??= new Set()).add(to[k]);
  }
  const cost: Network["cost"] = (i, j, k) => {
    const c = network.cost(i, j, k);
    return c > maxCost || banned[i]?.has(j) ? Infinity : c;
  };
  return {
    ...network,
    cost,
    scan: (group, price, prices, visit) =>
      network.scan(group, price, prices, (i, j, k) => {
        if (cost(i, j, k) < Infinity) visit(i, j, k);
      }),
  };
}

export function readOpening({ placeOpeningCost, maxOpenPlaces, mustOpen = [] }: Problem, m: number): Opening {
  const kept = new Set(Array.from(readIndices("mustOpen", mustOpen, mustOpen?.length, m)));
  const closing = placeOpeningCost !== undefined || maxOpenPlaces !== undefined;
  return {
    placeOpeningCost: readVector("placeOpeningCost", placeOpeningCost ?? 0, m, NON_NEGATIVE),
    maxOpenPlaces: checkNumber("maxOpenPlaces", maxOpenPlaces ?? Infinity, LIMIT),
    mayClose: (place) => closing && !kept.has(place),
  };
}

/** For each group and each place, the most that one of its routes saves beyond its cost, or 0. */
function greatestGains(network: Network, groupSaving: Float64Array, placeSaving: Float64Array): Float64Array[] {
  if (network.greatestGains) return network.greatestGains(groupSaving, placeSaving, network.cost);
  const [groupGain, placeGain] = [groupSaving, placeSaving].map(({ length }) => new Float64Array(length));
  const visit = (i: number, j: number, k: number): void => {
    const gain = groupSaving[i] + placeSaving[j] - network.cost(i, j, k);
    groupGain[i] = Math.max(groupGain[i], gain);
    placeGain[j] = Math.max(placeGain[j], gain);
  };
  groupSaving.forEach((saving, i) => network.scan(i, saving, placeSaving, visit));
  return [groupGain, placeGain];
}

/**
 * With targets on both sides, a line takes a further unit only while its marginal cost is below the most that a route
 * and its other end could save, or to meet a minimum. A line with no penalty takes at most what the other side gives.
 */
function limitBothSides(loads: Loads, supply: Float64Array, demand: Float64Array, network: Network): void {
  const groupSaving = supply.map((size, i) => 2 * loads.supplyPenalty[i] * size);
  const placeSaving = demand.map((size, j) => 2 * loads.demandPenalty[j] * size);
  const [groupGain, placeGain] = greatestGains(network, groupSaving, placeSaving);
  const forced = total(loads.leastLoad);
  const worthwhile = (gain: number, curvature: number): number => (curvature ? gain / (2 * curvature) : Infinity);
  const sent = groupGain.map((gain, i) => worthwhile(gain, loads.supplyPenalty[i]) + forced);
  const load = placeGain.map(
    (gain, j) => worthwhile(gain, loads.demandPenalty[j] + loads.crowding[j]) + loads.leastLoad[j],
  );
  if (sent.includes(Infinity) && load.includes(Infinity)) {
    refuse("supplyPenalty and demandPenalty both hold a 0; raise those of one side.");
  }
  [loads.mostSent, loads.mostLoad] = [sent, load];
}

export function readLoads(
  problem: Problem,
  supply: Float64Array,
  demand: Float64Array,
  network: Network,
  { mayClose }: Opening,
): Loads {
  const { balance, unservedCost, supplyPenalty, demandPenalty, integer } = problem;
  const [n, m] = [supply.length, demand.length];
  const mayStay = balance === "supply-at-most" || supplyPenalty !== undefined;
  const spareAllowed = balance === "demand-at-most" || demandPenalty !== undefined;
  const roundUp = (amount: number): number => (integer ? Math.ceil(amount) : amount);
  const minimumLoad = readVector("minimumLoad", problem.minimumLoad ?? 0, m, NON_NEGATIVE).map(roundUp);
  const loads: Loads = {
    crowding: readVector("crowding", problem.crowding ?? 0, m, NON_NEGATIVE),
    unservedCost: readVector("unservedCost", unservedCost ?? (mayStay ? 0 : Infinity), n, PRICE),
    spareAllowed,
    supplyPenalty: readVector("supplyPenalty", supplyPenalty ?? 0, n, NON_NEGATIVE),
    demandPenalty: readVector("demandPenalty", demandPenalty ?? 0, m, NON_NEGATIVE),
    groupsMayExceed: supplyPenalty !== undefined && balance !== "supply-at-most" && unservedCost === undefined,
    placesMayExceed: demandPenalty !== undefined && balance !== "demand-at-most",
    minimumLoad,
    leastLoad: spareAllowed ? minimumLoad.map((minimum, j) => (mayClose(j) ? 0 : minimum)) : demand,
    mostSent: supply,
    mostLoad: demand,
  };
  if (loads.groupsMayExceed && loads.placesMayExceed) limitBothSides(loads, supply, demand, network);
  else if (loads.groupsMayExceed) loads.mostSent = supply.map(() => Infinity);
  else if (loads.placesMayExceed) loads.mostLoad = demand.map(() => Infinity);
  const limit = (own: Float64Array, opposite: Float64Array): Float64Array => {
    const offered = opposite.includes(Infinity) ? Infinity : total(opposite.map(roundUp));
    return own.map((most) => Math.min(roundUp(most), offered));
  };
  if (loads.groupsMayExceed) loads.mostSent = limit(loads.mostSent, loads.mostLoad);
  if (loads.placesMayExceed) loads.mostLoad = limit(loads.mostLoad, loads.mostSent);
  return loads;
}

/** The rules on places that a plan with these loads breaks. A load may miss its minimum by `leeway`. */
export function placeFaults(
  { mayClose, maxOpenPlaces, minimumLoad, problem }: Opening & Loads & { problem: Problem },
  { openPlaces }: PlannedSolution,
  load: Float64Array,
  leeway: number,
): string[] {
  const faults: string[] = [];
  const open: number[] = [];
  for (let j = 0; j < load.length; j++) if (load[j] > 0 || !mayClose(j)) open.push(j);
  const short = open.find((j) => load[j] < minimumLoad[j] - leeway);
  if (short !== undefined) {
    faults.push(`Place ${short} has ${load[short]} people, below its minimumLoad of ${minimumLoad[short]}.`);
  }
  if (open.length > maxOpenPlaces)
    faults.push(`${open.length} places are open, but maxOpenPlaces is ${maxOpenPlaces}.`);
  if (problem.placeOpeningCost === undefined && problem.maxOpenPlaces === undefined) return faults;
  const listed = isList(openPlaces) && openPlaces.length === open.length && open.every((j, k) => openPlaces[k] === j);
  return listed ? faults : [...faults, "openPlaces does not agree with the plan."];
}
