import type { PlannedSolution } from "../types.js";
import type { Model } from "./model.js";
import { costPlan } from "./plan-cost.js";

/** Where each group and place stands in an optimal plan. */
export interface Margins {
  /** Size − load, which is negative where a target is exceeded. */
  left: Float64Array;
  room: Float64Array;
  /** The price plus the line's own marginal cost: negative where its size holds it back, positive where a minimum does. */
  groupGain: Float64Array;
  placeGain: Float64Array;
}

export function findMargins(model: Model, solution: PlannedSolution): Margins {
  const { demand, unservedCost, crowding, supplyPenalty, demandPenalty } = model;
  const { supplyPrices, demandPrices, unserved, spare } = solution;
  const flows = model.groupsMayExceed || model.placesMayExceed ? costPlan(model, solution) : undefined;
  const left = flows && model.groupsMayExceed ? flows.left : unserved;
  const room = flows && model.placesMayExceed ? flows.load.map((load, j) => demand[j] - load) : spare;
  return {
    left,
    room,
    groupGain: unservedCost.map((price, i) => supplyPrices[i] - price - 2 * supplyPenalty[i] * left[i]),
    placeGain: demand.map(
      (size, j) => demandPrices[j] + 2 * (crowding[j] * (size - room[j]) - demandPenalty[j] * room[j]),
    ),
  };
}
