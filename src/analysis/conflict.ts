// The conflicts of searched rules that can be shown without a search.
import type { InfeasibleSolution } from "../types.js";
import type { Model } from "./model.js";
import { total } from "./sum.js";

export type Conflict = Pick<InfeasibleSolution, "groups" | "places" | "shortfall">;

/** An amount exceeds another only by more than this share, which rounding cannot explain. */
const ROUNDING = 1e-12;

/** Whether the group's routes have room for it, but not in flows that meet their `minimumFlow`. */
function isStranded({ supply, mostLoad, capacity, minimumFlow, routesOf }: Model, group: number): boolean {
  let [allRoom, usableRoom, widest, smallest] = [0, 0, 0, Infinity];
  routesOf(group, (i, j, k) => {
    const room = Math.min(capacity(i, j, k), mostLoad[j]);
    const least = Math.min(minimumFlow(i, j, k), supply[i]) * (1 - ROUNDING);
    allRoom += room;
    if (room < least) return;
    usableRoom += room;
    widest = Math.max(widest, room);
    smallest = Math.min(smallest, least);
  });
  const size = (1 - ROUNDING) * supply[group];
  return allRoom >= size && (usableRoom < size || Math.floor(supply[group] / smallest) * widest < size);
}

/** The places that have the most seats together, of any that `mustOpen` and `maxOpenPlaces` allow. */
function roomiestPlaces({ mostLoad, mayClose, maxOpenPlaces }: Model): Int32Array {
  return Int32Array.from(mostLoad.keys())
    .sort((a, b) => Number(mayClose(a)) - Number(mayClose(b)) || mostLoad[b] - mostLoad[a] || a - b)
    .slice(0, maxOpenPlaces)
    .sort();
}

/** Groups that fit nowhere, or else too few seats in the places that may open. The shortfall is 0 if neither holds. */
export function findConflict(model: Model): Conflict {
  const needs = model.supply.map((size, i) => (model.unservedCost[i] === Infinity ? size : 0));
  const none = new Int32Array(0);
  const groups = Int32Array.from(needs.keys()).filter((i) => needs[i] > 0 && isStranded(model, i));
  if (groups.length) return { groups, places: none, shortfall: total(Array.from(groups, (i) => needs[i])) };
  const places = roomiestPlaces(model);
  const shortfall = total(needs) - total(Array.from(places, (j) => model.mostLoad[j]));
  return shortfall > ROUNDING * total(needs) ? { groups, places, shortfall } : { groups, places: none, shortfall: 0 };
}
