import type { PlannedSolution } from "../types.js";
import type { Margins } from "./margins.js";
import type { Model } from "./model.js";
import { Partition } from "./partition.js";
import { total } from "./sum.js";

/**
 * The amounts of an optimal plan that can move both ways, as the arcs of a graph. Its nodes are the groups, then the
 * places, then an outside that takes the unserved and fills the spare seats.
 */
export interface Support {
  tail: number[];
  head: number[];
  /** The second derivative of the arc's cost. */
  curvature: number[];
  /** The arc's index in the plan's flows followed by `unserved` and `spare`. */
  entry: number[];
  /** The places whose load is held at their minimum, so that their spare seats move with their size alone. */
  atMinimum: number[];
  parts: Partition;
  /** Whether flow can go round some cycle with no curvature, so that the plan is not unique. */
  flatCycle: boolean;
  /** Why the derivative may differ from one side to the other. */
  notes: string[];
}

/** Amounts and prices this close, relative to their scale, are equal as far as a solve to 1e-9 can tell. */
const TIE = 1e-8;

/** How much prices differ among the people placed: a scale that ignores a constant added to all costs. */
function priceSpread({ cost, congestion, find }: Model, solution: PlannedSolution): number {
  const { plan, supplyPrices, demandPrices } = solution;
  const mean = (of: (i: number, j: number, x: number) => number): number =>
    total(plan.flow.map((x, r) => x * of(plan.from[r], plan.to[r], x))) / total(plan.flow) || 0;
  const groupMean = mean((i) => supplyPrices[i]);
  const placeMean = mean((_, j) => demandPrices[j]);
  return mean((i, j, x) => {
    const k = find(i, j);
    const rounding = 1e-6 * Math.abs(cost(i, j, k));
    return (
      Math.abs(supplyPrices[i] - groupMean) + Math.abs(demandPrices[j] - placeMean) + congestion(i, j, k) * x + rounding
    );
  });
}

export function findSupport(
  model: Model,
  solution: PlannedSolution,
  { left, room, groupGain, placeGain }: Margins,
): Support {
  const { n, m, supply, demand, mostSent, mostLoad, cost, congestion, entropy } = model;
  const { plan, supplyPrices, demandPrices } = solution;
  const outside = n + m;
  const parts = new Partition(outside + 1);
  const flatParts = new Partition(outside + 1);
  const support: Support = {
    tail: [],
    head: [],
    curvature: [],
    entry: [],
    atMinimum: [],
    parts,
    flatCycle: false,
    notes: [],
  };
  const margin = TIE * priceSpread(model, solution);
  const heldArcs: [number, number][] = [];
  let tie: string | undefined;

  const addArc = (tail: number, head: number, curvature: number, entry: number): void => {
    support.tail.push(tail);
    support.head.push(head);
    support.curvature.push(curvature);
    support.entry.push(entry);
    parts.join(tail, head);
    if (!curvature && !flatParts.join(tail, head)) support.flatCycle = true;
  };
  plan.flow.forEach((x, r) => {
    const [i, j] = [plan.from[r], plan.to[r]];
    const k = model.find(i, j);
    const curvature = 2 * congestion(i, j, k) + entropy / x;
    const noise = TIE * Math.min(supply[i] - Math.min(0, left[i]), demand[j] - Math.min(0, room[j]));
    // Entropy keeps every flow positive, but one far below the noise cannot carry a change.
    if (x > (entropy ? TIE * noise : noise) && x < model.capacity(i, j, k) - noise) addArc(i, n + j, curvature, r);
    else if (!entropy && Math.abs(supplyPrices[i] + demandPrices[j] - cost(i, j, k) - curvature * x) <= margin) {
      tie ??= `Route (${i}, ${j})`;
    }
  });

  /** An amount that is only rounding has a price that holds it at 0, so both are asked. */
  const isFree = (amount: number, size: number, gain: number, name: () => string): boolean => {
    if (amount > TIE * size && (amount > TIE * model.mass || Math.abs(gain) <= 100 * margin)) return true;
    if (Math.abs(gain) <= margin) tie ??= name();
    return false;
  };
  supply.forEach((size, i) => {
    if (!(size || model.groupsMayExceed) || model.unservedCost[i] === Infinity) return;
    const free = model.groupsMayExceed || isFree(left[i], size, groupGain[i], () => `unserved[${i}]`);
    if (free) addArc(i, outside, 2 * model.supplyPenalty[i], plan.flow.length + i);
    else heldArcs.push([i, outside]);
  });
  demand.forEach((size, j) => {
    if (!(size || model.placesMayExceed) || !model.spareAllowed) return;
    const least = model.leastLoad[j];
    const belowSize = model.placesMayExceed || isFree(room[j], size, placeGain[j], () => `spare[${j}]`);
    const aboveMinimum = !least || isFree(size - room[j] - least, least, placeGain[j], () => `The load of place ${j}`);
    const curvature = 2 * (model.crowding[j] + model.demandPenalty[j]);
    if (belowSize && aboveMinimum) addArc(outside, n + j, curvature, plan.flow.length + n + j);
    else heldArcs.push([outside, n + j]);
    if (!aboveMinimum && (belowSize || placeGain[j] > 0)) support.atMinimum.push(j);
  });

  const lastUser = new Int32Array(m).fill(-1);
  const prices = new Float64Array(demandPrices);
  const isOpen = (i: number, j: number, k: number): boolean =>
    mostSent[i] > 0 && mostLoad[j] > 0 && model.capacity(i, j, k) > 0;
  const findTie = (i: number, j: number, k: number): void => {
    if (lastUser[j] !== i && isOpen(i, j, k) && cost(i, j, k) <= supplyPrices[i] + margin + prices[j])
      tie ??= `Route (${i}, ${j})`;
  };
  for (let i = 0, r = 0; i < n && !tie && !entropy; i++) {
    for (; plan.from[r] === i; r++) lastUser[plan.to[r]] = i;
    model.scan(i, supplyPrices[i] + margin, prices, findTie);
  }

  const areApart = (first: number, second: number): boolean => parts.rootOf(first) !== parts.rootOf(second);
  let loose = heldArcs.some(([tail, head]) => areApart(tail, head));
  const peopled = mostSent.findIndex((size) => size > 0);
  const split = [...mostSent, ...mostLoad].some(
    (size, node) => size > 0 && areApart(node, peopled < 0 ? node : peopled),
  );
  for (let i = 0; i < n && split && !loose; i++) {
    model.routesOf(i, (_, j, k) => (loose ||= isOpen(i, j, k) && areApart(i, n + j)));
  }

  if (tie) support.notes.push(`${tie} is at a bound that its price does not hold it to, so it may start to move.`);
  if (loose) support.notes.push("The plan falls into parts that no free route joins, so the prices are not unique.");
  if (support.flatCycle) support.notes.push("Used routes without congestion form a cycle, so the plan is not unique.");
  return support;
}
