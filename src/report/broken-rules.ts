import { checkMasses } from "../problem/masses.js";
import { forbiddenRoutes, loadsOf, noiseOf, routeValues, sentOf, valueFor } from "./costs.js";
import { amount, listSome, whole, withUnit } from "./format.js";
import { type Assignment, groupName, placeName, type Study, unitOf } from "./study.js";

const EXAMPLES = 3;

/** A line for each rule of the problem that an assignment breaks, with its worst cases. */
export function brokenRules(study: Study, assignment: Assignment): string[] {
  const { problem } = study;
  const { supply, balance, maxCost = Infinity, maxOpenPlaces = Infinity } = problem;
  // The solver evens out totals that differ by rounding.
  const { demandScale } = checkMasses(problem);
  const demand = Array.from(problem.demand, (seats) => seats * demandScale);
  const { from, to, flow } = assignment.plan;
  const { cost, capacity, minimumFlow } = routeValues(problem, assignment);
  const [sent, loads] = [sentOf(assignment), loadsOf(assignment)];
  const noise = noiseOf(problem);
  const broken: string[] = [];

  /** @param excess By how many people each case breaks the rule. */
  function check(rule: string, excess: Float64Array, describe: (index: number) => string): void {
    const cases = [...excess.keys()].filter((k) => excess[k] > noise).sort((a, b) => excess[b] - excess[a]);
    if (cases.length) broken.push(`${rule}: ${listSome(cases.slice(0, EXAMPLES).map(describe), cases.length)}.`);
  }
  const checkGroups = (rule: string, excess: (group: number) => number): void =>
    check(
      rule,
      sent.map((_, i) => excess(i)),
      (i) => `${groupName(study, i)} (${amount(sent[i])} placed of ${amount(supply[i])})`,
    );
  const checkPlaces = (rule: string, excess: (place: number) => number, detail: (place: number) => string): void =>
    check(
      rule,
      loads.map((_, j) => excess(j)),
      (j) => `${placeName(study, j)} (${amount(loads[j])}${detail(j)})`,
    );
  type OfRoute<Value> = (group: number, place: number, people: number) => Value;
  const checkRoutes = (rule: string, excess: OfRoute<number>, detail?: OfRoute<string>): void =>
    check(
      rule,
      flow.map((people, k) => excess(from[k], to[k], people)),
      (k) =>
        `${groupName(study, from[k])} to ${placeName(study, to[k])} (${amount(flow[k])}${detail?.(from[k], to[k], flow[k]) ?? ""})`,
    );

  const mayStay = balance === "supply-at-most" || problem.unservedCost !== undefined;
  const groupsAreTargets = problem.supplyPenalty !== undefined;
  if (!mayStay && !groupsAreTargets) checkGroups("People without a place", (i) => supply[i] - sent[i]);
  if (mayStay || !groupsAreTargets) checkGroups("More people than the group has", (i) => sent[i] - supply[i]);

  const closed = new Set(study.closed);
  const placesAreTargets = problem.demandPenalty !== undefined;
  const seats = (j: number): string => ` for ${amount(demand[j])} seats`;
  checkPlaces(
    "People at a closed place",
    (j) => (closed.has(j) ? loads[j] : 0),
    () => "",
  );
  if (balance === "demand-at-most" || !placesAreTargets) {
    checkPlaces("More people than seats", (j) => (closed.has(j) ? 0 : loads[j] - demand[j]), seats);
  }
  if (balance !== "demand-at-most" && !placesAreTargets) {
    checkPlaces("Empty seats, where all must be filled", (j) => demand[j] - loads[j], seats);
  }
  const open = assignment.openPlaces && new Set(assignment.openPlaces);
  const minimum = (j: number): number => (open && !open.has(j) ? 0 : valueFor(problem.minimumLoad, j));
  checkPlaces(
    "Below the minimum load",
    (j) => minimum(j) - loads[j],
    (j) => ` of ${amount(minimum(j))}`,
  );
  if (open && open.size > maxOpenPlaces) {
    broken.push(`Too many open places: ${whole(open.size)}, for a limit of ${whole(maxOpenPlaces)}.`);
  }

  const isForbidden = forbiddenRoutes(problem);
  const inUnit = (value: number): string => withUnit(amount(value), unitOf(study));
  checkRoutes("People on a forbidden route", (i, j, x) =>
    !closed.has(j) && (cost(i, j) === Infinity || isForbidden(i, j)) ? x : 0,
  );
  checkRoutes(
    `Trips above the limit of ${inUnit(maxCost)}`,
    (i, j, x) => (cost(i, j) > maxCost && cost(i, j) < Infinity ? x : 0),
    (i, j) => ` at ${inUnit(cost(i, j))}`,
  );
  checkRoutes(
    "Routes over their capacity",
    (i, j, x) => x - capacity(i, j),
    (i, j) => ` for a capacity of ${amount(capacity(i, j))}`,
  );
  const fewest = (i: number, j: number): number => Math.min(minimumFlow(i, j), supply[i]);
  checkRoutes(
    "Routes below their minimum flow",
    (i, j, x) => fewest(i, j) - x,
    (i, j) => ` of ${amount(fewest(i, j))}`,
  );
  if (problem.integer) checkRoutes("Fractions of a person", (_i, _j, x) => Math.abs(x - Math.round(x)));
  return broken;
}
