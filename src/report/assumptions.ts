// The model in a planner's words.
import type { NumberArray, PerRoute, PointCongestion, Points, Problem } from "../index.js";
import { placesMayClose } from "../problem/rules.js";
import { routeValues } from "./costs.js";
import { amount, count, listSome, people, whole, withUnit } from "./format.js";
import { placeName, type Study, unitOf } from "./study.js";
import type { Trips } from "./trips.js";

const NAMES_LISTED = 20;

const METRICS: Record<NonNullable<Points["metric"]>, string> = {
  "great-circle": "the distance as the crow flies, not by road",
  euclidean: "the straight-line distance",
  "squared-euclidean": "the square of the straight-line distance",
  manhattan: "the distance along a grid of streets",
};

function extent(field: PerRoute): [least: number, most: number] {
  if (typeof field === "number") return [field, field];
  let [least, most] = [Infinity, -Infinity];
  for (const row of (typeof field[0] === "object" ? field : [field]) as NumberArray[]) {
    for (let k = 0; k < row.length; k++) {
      if (row[k] < least) least = row[k];
      if (row[k] > most) most = row[k];
    }
  }
  return [least, most];
}

function range(field: PerRoute): string {
  const [least, most] = extent(field).map((value) => (value === Infinity ? "no limit" : amount(value)));
  return least === most ? least : `${least} to ${most}`;
}

export function hasCongestion({ congestion = 0 }: Problem): boolean {
  const isParts = typeof congestion === "object" && !("length" in congestion);
  const parts = isParts ? Object.values(congestion as PointCongestion) : [congestion];
  return parts.some((part: PerRoute = 0) => extent(part)[1] > 0);
}

/** Told from the routes in use, as that is where it counts. */
function congestionSentence(study: Study, { plan, lengths }: Trips): string {
  if (!hasCongestion(study.problem)) return "There is no congestion: a trip is the same however many people share it.";
  const { congestion } = routeValues(study.problem, { plan });
  const each = plan.flow.map((_, k) => congestion(plan.from[k], plan.to[k]));
  // A route with neither cost nor congestion gives NaN, which `extent` passes over.
  const [fewest, most] = extent(lengths.map((length, k) => length / each[k]));
  if (fewest > 0 && Math.abs(most / fewest - 1) < 1e-9) {
    return `Congestion: a trip feels twice as long when ${people(fewest)} share its route.`;
  }
  const added = withUnit(each.length ? range(each) : "its congestion", unitOf(study));
  return `Congestion: each person on a route in use adds ${added} to the trip of everyone on it.`;
}

function sizeSentences(problem: Problem, cost: (field: PerRoute) => string): (string | false)[] {
  const { balance, unservedCost, supplyPenalty, demandPenalty } = problem;
  const target = (whose: string, penalty: PerRoute): string =>
    `${whose} size is a target: missing it by x people costs ${range(penalty)} × x².`;
  return [
    unservedCost !== undefined
      ? `People may be left without a place, at a cost of ${cost(unservedCost)} each.`
      : balance === "supply-at-most"
        ? "People may be left without a place, at no cost."
        : supplyPenalty === undefined && "Everyone gets a place.",
    supplyPenalty !== undefined && target("A group's", supplyPenalty),
    balance === "demand-at-most"
      ? "No place takes more people than it has seats, and seats may stay empty."
      : demandPenalty === undefined && "Every seat is filled.",
    demandPenalty !== undefined && target("A place's", demandPenalty),
  ];
}

export function assumptionsOf(study: Study, trips: Trips): string[] {
  const { problem, closed = [] } = study;
  const { points, routes, forbidden, mustOpen = [], maxCost = Infinity, maxOpenPlaces = Infinity } = problem;
  const cost = (field: PerRoute): string => withUnit(range(field), unitOf(study));
  const names = (places: NumberArray): string =>
    listSome(
      Array.from(places.slice(0, NAMES_LISTED), (j) => placeName(study, j)),
      places.length,
    );
  const given = (field: PerRoute | undefined, say: (field: PerRoute) => string): string | false =>
    field !== undefined && field !== 0 && say(field);
  return [
    points
      ? `A trip is ${METRICS[points.metric ?? "euclidean"]}.`
      : "A trip is the cost of its route for one person, as given.",
    "The aim is the least cost for everyone together, which may make some trips longer to shorten others.",
    routes !== undefined && `Only the ${count(routes.from.length, "listed route")} may be used.`,
    congestionSentence(study, trips),
    ...sizeSentences(problem, cost),
    problem.integer ? "Every route carries a whole number of people." : "A route may carry a fraction of a person.",
    given(problem.entropy, (field) => `People spread over all routes, with an entropy weight of ${range(field)}.`),
    given(problem.crowding, (field) => `Crowding: a place with x people costs ${range(field)} × x².`),
    problem.capacity !== undefined && `The most people on one route: ${range(problem.capacity)}.`,
    given(problem.fixedCost, (field) => `Each route costs ${cost(field)}, whether it is used or not.`),
    given(problem.openingCost, (field) => `Each route in use costs ${cost(field)} to open.`),
    maxCost < Infinity && `No trip is longer than ${cost(maxCost)}.`,
    !!forbidden?.from.length && `Forbidden: ${count(forbidden.from.length, "route")}.`,
    given(problem.minimumFlow, (field) =>
      extent(field)[0] === Infinity
        ? "Each group stays together."
        : `The fewest people on a route in use, unless it carries the whole group: ${range(field).replace("no limit", "all")}.`,
    ),
    given(problem.minimumLoad, (field) => `The fewest people at an open place: ${range(field)}.`),
    placesMayClose(problem) && "Places may close.",
    given(problem.placeOpeningCost, (field) => `Each open place costs ${cost(field)}.`),
    maxOpenPlaces < Infinity && `The most places that may be open: ${whole(maxOpenPlaces)}.`,
    mustOpen.length > 0 && `Kept open: ${names(mustOpen)}.`,
    closed.length > 0 && `Closed by choice: ${names(closed)}.`,
  ].filter((sentence) => sentence !== false);
}
