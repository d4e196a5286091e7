// Checks of the planning rules that go beyond the range of each number.
import type { NumberArray, Problem } from "../types.js";
import { checkLength, checkNumber, isList, refuse, refuseValue, type Rule } from "./faults.js";
import type { Shape } from "./size.js";

export const MINIMUM_FLOW: Rule = {
  least: 0,
  greatest: Infinity,
  remedy: "use a number that is 0 or more, or Infinity to keep each group together",
};
const MAX_COST: Rule = {
  least: -Number.MAX_VALUE,
  greatest: Infinity,
  remedy: "use one finite number, or Infinity for no limit",
};

export function placesMayClose(problem: Problem): boolean {
  return problem.placeOpeningCost !== undefined || problem.maxOpenPlaces !== undefined;
}

function checkMinimumLoad({ minimumLoad, demand, demandPenalty, balance }: Problem, places: number): void {
  if (minimumLoad === undefined || (demandPenalty !== undefined && balance !== "demand-at-most")) return;
  if (isList(minimumLoad)) checkLength("minimumLoad", minimumLoad, places, "place");
  for (let j = 0; j < places; j++) {
    const minimum = isList(minimumLoad) ? minimumLoad[j] : minimumLoad;
    if (!(typeof minimum === "number" && minimum > demand[j])) continue;
    const [field, remedy] = isList(minimumLoad)
      ? [`minimumLoad[${j}]`, ""]
      : ["minimumLoad", " give one for each place,"];
    refuse(
      `${field} is ${minimum}, but place ${j} has only ${demand[j]} seats; lower it,${remedy} or raise demand[${j}].`,
    );
  }
}

function checkOpening(problem: Problem, places: number): void {
  const { maxOpenPlaces = Infinity, mustOpen = [] } = problem;
  if (!(maxOpenPlaces === Infinity || (Number.isInteger(maxOpenPlaces) && maxOpenPlaces >= 0))) {
    refuseValue("maxOpenPlaces", maxOpenPlaces, "use a whole number that is 0 or more");
  }
  if (!isList(mustOpen)) refuseValue("mustOpen", mustOpen, "use an array of place indices");
  const stray = mustOpen.findIndex((place) => !(Number.isInteger(place) && place >= 0 && place < places));
  if (stray >= 0) refuseValue(`mustOpen[${stray}]`, mustOpen[stray], `use a whole number from 0 to ${places - 1}`);
  const kept = new Set(mustOpen).size;
  if (kept > maxOpenPlaces) {
    refuse(`mustOpen names ${kept} places, but maxOpenPlaces is ${maxOpenPlaces}; name fewer, or raise maxOpenPlaces.`);
  }
  if (placesMayClose(problem) && problem.balance !== "demand-at-most" && problem.demandPenalty === undefined) {
    const field = problem.placeOpeningCost === undefined ? "maxOpenPlaces" : "placeOpeningCost";
    const unserved = problem.balance === "supply-at-most" ? ", and give unservedCost to let people stay unserved" : "";
    refuse(
      `${field} lets places close, but with balance "${problem.balance ?? "exact"}" every place must be full; ` +
        `set balance to "demand-at-most"${unserved}.`,
    );
  }
}

function indexOfZero(...fields: (number | NumberArray)[]): number {
  const count = Math.max(...fields.map((field) => (isList(field) ? field.length : 1)));
  for (let k = 0; k < count; k++) if (fields.every((field) => (isList(field) ? field[k] : field) === 0)) return k;
  return -1;
}

function checkPenalties({
  supplyPenalty,
  demandPenalty,
  crowding = 0,
  balance = "exact",
  unservedCost,
}: Problem): void {
  if (supplyPenalty === undefined || demandPenalty === undefined) return;
  if (balance !== "exact" || unservedCost !== undefined) return;
  const [group, place] = [indexOfZero(supplyPenalty), indexOfZero(demandPenalty, crowding)];
  if (group < 0 || place < 0) return;
  refuse(
    `supplyPenalty is 0 for group ${group} and demandPenalty for place ${place}, so neither has a size at all; ` +
      "raise the penalties of one side above 0, or set balance to limit one side.",
  );
}

export function checkRules(problem: Problem, { places }: Shape): void {
  if (problem.maxCost !== undefined) checkNumber("maxCost", problem.maxCost, MAX_COST);
  if (problem.points !== undefined && isList(problem.minimumFlow)) {
    refuse("points cannot be combined with a minimumFlow for each route; give one number.");
  }
  checkMinimumLoad(problem, places);
  checkPenalties(problem);
  checkOpening(problem, places);
}
