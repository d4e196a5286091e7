import type { NumberArray, PerRoute, PointCongestion, Points, Problem } from "../../index.js";
import { InvalidFileError } from "../errors.js";
import { isRecord } from "../json/document.js";
import type { NamedProblem } from "../types.js";
import { allocateMatrix } from "./route-cell.js";
import { readRouteFields } from "./route-fields.js";
import { type Coordinates, type JsonBase, readSideFields } from "./side-fields.js";
import type { Sides } from "./side.js";
import type { Context, Tables } from "./table.js";
import { ROUTE_FIELD_NAMES } from "./vocabulary.js";

/** One problem from tables and constants, which replace the same fields of `base` if there is one. */
export function assemble(tables: Tables, base: JsonBase | undefined, context: Context): NamedProblem {
  const { constants = {}, metric } = context.options;
  if (base && tables.routes) {
    throw new InvalidFileError(
      `${tables.routes.label}: the routes of ${base.fileName} cannot be replaced. Edit that file.`,
    );
  }
  const hasCost = Boolean(tables.cost ?? tables.routes ?? constants.cost ?? base) || constants.cost === 0;
  const supply = readSideFields("supply", tables, base, !hasCost, context);
  const demand = readSideFields("demand", tables, base, !hasCost, context);
  const sides = { groups: supply.side, places: demand.side };

  const problem: Problem = { ...base?.problem, supply: supply.sizes, demand: demand.sizes };
  if (supply.penalty !== undefined) problem.unservedCost = supply.penalty;
  if (demand.penalty !== undefined) problem.crowding = demand.penalty;
  if (!hasCost || supply.coordinates || demand.coordinates) {
    problem.points = toPoints(supply.coordinates, demand.coordinates, sides);
  }
  if (metric) {
    if (!problem.points)
      throw new InvalidFileError("A metric needs coordinates in place of costs. Leave it out.", "metric");
    problem.points = { ...problem.points, metric };
  }

  readRouteFields(problem, tables, base !== undefined, { ...context, ...sides });
  for (const field of ROUTE_FIELD_NAMES) if (constants[field] !== undefined) problem[field] = constants[field];

  const parts = {
    perGroup: supply.congestion,
    perPlace: demand.congestion,
    perDistance: constants.congestionPerDistance,
  };
  const given: PointCongestion = Object.fromEntries(Object.entries(parts).filter(([, part]) => part !== undefined));
  if (Object.keys(given).length) {
    const earlier = problem.congestion;
    if (earlier !== base?.problem.congestion) {
      throw new InvalidFileError(
        "Congestion is given both by route and by group, place or distance. Keep one of them.",
      );
    }
    const congestion = { ...(isRecord(earlier) && earlier), ...given };
    problem.congestion = problem.points ? congestion : congestionByRoute(congestion, problem, sides);
  }

  const named: NamedProblem = { problem };
  if (sides.groups.names) named.groupNames = sides.groups.names;
  if (sides.places.names) named.placeNames = sides.places.names;
  if (base?.description !== undefined) named.description = base.description;
  return named;
}

function toPoints(supply: Coordinates | undefined, demand: Coordinates | undefined, { groups, places }: Sides): Points {
  if (!supply && !demand) {
    throw new InvalidFileError(
      `There are no costs. Add a cost table, or columns "latitude" and "longitude" (or "x" and "y") to ${groups.source} and ${places.source}.`,
      "role",
    );
  }
  if (!supply || !demand || supply.axes !== demand.axes) {
    throw new InvalidFileError(
      `${supply?.source ?? groups.source} has ${supply?.axes ?? "no coordinates"}, but ${demand?.source ?? places.source} has ${demand?.axes ?? "no coordinates"}. Give both the same coordinate columns.`,
    );
  }
  return {
    supply: supply.points,
    demand: demand.points,
    metric: supply.axes.startsWith("x") ? "euclidean" : "great-circle",
  };
}

/** `solve` takes congestion by group, place and distance only with points; with costs it is spelled out. */
function congestionByRoute(parts: PointCongestion, { routes, cost = 0 }: Problem, sides: Sides): Float64Array {
  const { perGroup = 0, perPlace = 0, perDistance = 0 } = parts;
  const width = sides.places.count;
  const at = (field: number | NumberArray, index: number): number => (typeof field === "number" ? field : field[index]);
  const costs = flatten(cost);
  const values = routes ? new Float64Array(routes.from.length) : allocateMatrix(sides, "congestion");
  for (let k = 0; k < values.length; k++) {
    const distance = at(costs, k) === Infinity ? 0 : at(costs, k);
    values[k] =
      at(perGroup, routes?.from[k] ?? Math.floor(k / width)) +
      at(perPlace, routes?.to[k] ?? k % width) +
      perDistance * distance;
  }
  return values;
}

function flatten(field: PerRoute): number | NumberArray {
  return Array.isArray(field) ? field.flat() : (field as number | NumberArray);
}
