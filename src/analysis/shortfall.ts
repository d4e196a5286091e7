import type { InfeasibleSolution } from "../types.js";
import { isList } from "./fields.js";
import type { Model } from "./model.js";
import { Sum } from "./sum.js";

/** Returns why the named set does not prove the problem infeasible, if so. */
export function shortfallFault(model: Model, solution: InfeasibleSolution, tolerance: number): string | undefined {
  const { supply, demand, mostSent, mostLoad } = model;
  const { reason, groups, places } = solution;
  const unplaced = reason === "groups-unplaced";
  if (!unplaced && reason !== "places-unfilled" && reason !== "minimum-unmet")
    return `The reason "${reason}" is unknown.`;
  const [namedGroups, namedPlaces] = [groups, places].map((list) => new Set<number>(isList(list) ? list : [-1]));
  const inRange = (named: Set<number>, sizes: Float64Array): boolean =>
    [...named].every((index) => Number.isInteger(index) && index in sizes);
  if (!inRange(namedGroups, supply) || !inRange(namedPlaces, demand)) return "A named group or place is out of range.";
  if (
    unplaced ? groups.some((i) => model.unservedCost[i] < Infinity) : model.spareAllowed && reason !== "minimum-unmet"
  ) {
    return `The problem lets ${unplaced ? "people stay unserved" : "places stay part empty"}, so this set proves nothing.`;
  }

  // One side needs its whole mass or its minimum carried. Each member of the other offers the most that it can carry, or
  // what its routes can bear.
  const [needy, needs, offering, offers] = unplaced
    ? [namedGroups, supply, namedPlaces, mostLoad]
    : [namedPlaces, model.leastLoad, namedGroups, mostSent];
  const reach = new Float64Array(offers.length);
  const addRoute = (i: number, j: number, k: number): void => {
    if (mostSent[i] && mostLoad[j] && (unplaced || namedPlaces.has(j)))
      reach[unplaced ? j : i] += model.capacity(i, j, k);
  };
  for (const i of unplaced ? namedGroups : supply.keys()) model.routesOf(i, addRoute);
  const balance = new Sum();
  for (const member of needy) balance.add(needs[member]);
  const needed = balance.value;
  offers.forEach((size, member) => balance.add(-Math.min(size, reach[member])));

  const shortfall = balance.value;
  if (!(shortfall > (model.integer ? 0 : 4 * Number.EPSILON * needed))) {
    return `The named set is not short: it needs ${needed}, and its routes offer ${needed - shortfall}.`;
  }
  const omitted = offers.findIndex((size, member) => reach[member] > size * (1 + tolerance) && !offering.has(member));
  if (omitted >= 0) return `${unplaced ? "Place" : "Group"} ${omitted} is open to the set, but is not named.`;
  if (!(solution.shortfall > 0 && solution.shortfall <= shortfall + tolerance * needed)) {
    return `shortfall is reported as ${solution.shortfall}, but the set is short by ${shortfall}.`;
  }
}
