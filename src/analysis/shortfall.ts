import type { InfeasibleSolution } from "../types.js";
import { isList } from "./fields.js";
import type { Model } from "./model.js";
import { Sum } from "./sum.js";

/** What the route can carry; 0 if it is not allowed. */
function roomOn({ find, cost, capacity, mostSent, mostLoad }: Model, i: number, j: number): number {
  const k = find(i, j);
  return k >= 0 && mostSent[i] && mostLoad[j] && cost(i, j, k) < Infinity ? capacity(i, j, k) : 0;
}

/**
 * What the routes from these groups can bring each place, counted only until that is more than `ample`. Once the places
 * still being counted are fewer than a group's routes, they are looked up in place of those.
 */
function reachOfPlaces(model: Model, groups: Set<number>, ample: Float64Array): Float64Array {
  const reach = new Float64Array(model.m);
  const counted = new Set([...reach.keys()].filter((j) => model.mostLoad[j]));
  const add = (i: number, j: number): void => {
    if (counted.has(j) && (reach[j] += roomOn(model, i, j)) > ample[j]) counted.delete(j);
  };
  let routes = 0;
  for (const i of groups) {
    if (counted.size <= routes) for (const j of counted) add(i, j);
    else {
      routes = 0;
      model.routesOf(i, (_, j) => (routes++, add(i, j)));
    }
  }
  return reach;
}

/**
 * The same for each group's routes to these places. Those are looked up first, for as long as reading all of a group's
 * routes would take.
 */
function reachOfGroups(model: Model, places: Set<number>, ample: Float64Array): Float64Array {
  const listed = [...places];
  let routes = 0;
  return ample.map((enough, i) => {
    let reach = 0;
    let tried = 0;
    while (tried < Math.min(routes, listed.length) && reach <= enough) reach += roomOn(model, i, listed[tried++]);
    if (!model.mostSent[i] || tried === listed.length || reach > enough) return reach;
    reach = routes = 0;
    model.routesOf(i, (_, j) => (routes++, (reach += places.has(j) ? roomOn(model, i, j) : 0)));
    return reach;
  });
}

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
  const ample = offers.map((size) => size * (1 + tolerance));
  const reach = unplaced ? reachOfPlaces(model, namedGroups, ample) : reachOfGroups(model, namedPlaces, ample);
  const balance = new Sum();
  for (const member of needy) balance.add(needs[member]);
  const needed = balance.value;
  offers.forEach((size, member) => balance.add(-Math.min(size, reach[member])));

  const shortfall = balance.value;
  if (!(shortfall > (model.integer ? 0 : 4 * Number.EPSILON * needed))) {
    return `The named set is not short: it needs ${needed}, and its routes offer ${needed - shortfall}.`;
  }
  const omitted = offers.findIndex((_, member) => reach[member] > ample[member] && !offering.has(member));
  if (omitted >= 0) return `${unplaced ? "Place" : "Group"} ${omitted} is open to the set, but is not named.`;
  if (!(solution.shortfall > 0 && solution.shortfall <= shortfall + tolerance * needed)) {
    return `shortfall is reported as ${solution.shortfall}, but the set is short by ${shortfall}.`;
  }
}
