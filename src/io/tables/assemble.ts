import type { NumberArray, PerRoute, PointCongestion, Problem } from "../../index.js";
import { InvalidFileError } from "../errors.js";
import { isRecord } from "../json/document.js";
import type { LoadedProblem } from "../types.js";
import { Form, isForm } from "./choices.js";
import { noteStrays, toCheckedPoints, toPoints } from "./coordinates.js";
import { alignList, readList } from "./list.js";
import type { LongTable } from "./long.js";
import { allocateMatrix } from "./route-cell.js";
import { readRouteFields } from "./route-fields.js";
import { findPlaces, readForbidden, readMustOpen } from "./rules.js";
import { type JsonBase, readSideFields, type SideFields } from "./side-fields.js";
import type { Sides } from "./side.js";
import type { Context, Table, Tables } from "./table.js";
import { ROUTE_FIELD_NAMES } from "./vocabulary.js";

type Assembled = Omit<LoadedProblem, "notes" | "readings">;

/** One problem from tables and constants, which replace the same fields of `base` if there is one. */
export function assemble(tables: Tables, base: JsonBase | undefined, context: Context): Assembled {
  const { constants = {}, metric, mustOpen } = context.options;
  if (base && tables.routes) {
    throw new InvalidFileError(
      `${tables.routes.label}: the routes of ${base.fileName} cannot be replaced. Edit that file.`,
    );
  }
  const hasCost = Boolean(tables.cost ?? tables.routes ?? constants.cost ?? base) || constants.cost === 0;
  const { supply, demand, choices } = readLists(tables, base, hasCost, context);
  const sides = { groups: supply.side, places: demand.side };

  const problem: Problem = { ...base?.problem, supply: supply.sizes, demand: demand.sizes };
  const { congestionPerGroup, congestionPerPlace, ...extras } = { ...supply.extras, ...demand.extras };
  Object.assign(problem, extras);
  if (!choices && (!hasCost || supply.coordinates || demand.coordinates)) {
    problem.points = toCheckedPoints(supply.coordinates, demand.coordinates, sides, context);
  }
  if (metric) {
    if (!problem.points)
      throw new InvalidFileError("A metric needs coordinates in place of costs. Leave it out.", "metric");
    problem.points = { ...problem.points, metric };
  }

  readRouteFields(problem, tables, base !== undefined, choices, { ...context, ...sides });
  for (const field of ROUTE_FIELD_NAMES) if (constants[field] !== undefined) problem[field] = constants[field];

  if (tables.forbidden) problem.forbidden = readForbidden(tables.forbidden, { ...context, ...sides });
  const open = mustOpen
    ? findPlaces(mustOpen, sides.places)
    : tables.mustOpen
      ? readMustOpen(tables.mustOpen, sides.places, context)
      : demand.mustOpen;
  if (open) problem.mustOpen = open;

  const parts = {
    perGroup: congestionPerGroup,
    perPlace: congestionPerPlace,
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

  const named: Assembled = { problem };
  const [from, to] = [supply, demand].map(({ locations, coordinates }) => locations ?? coordinates);
  if (!problem.points && from && from.axes === to?.axes) {
    noteStrays([from, to], context);
    named.locations = toPoints(from, to);
  }
  const [groupIds, placeIds] = [supply, demand].map(({ side }) => side.ids.find((key) => key.heading)?.values);
  if (groupIds) named.groupIds = groupIds;
  if (placeIds) named.placeIds = placeIds;
  if (sides.groups.names) named.groupNames = sides.groups.names;
  if (sides.places.names) named.placeNames = sides.places.names;
  if (base?.description !== undefined) named.description = base.description;
  return named;
}

interface Lists {
  supply: SideFields;
  demand: SideFields;
  choices?: { table: Table; costs: LongTable };
}

/** A form may be given as the groups, as the costs, or as both. It is known by the places that it names. */
function readLists(tables: Tables, base: JsonBase | undefined, hasCost: boolean, context: Context): Lists {
  const later: Context = { ...context, notes: [], readings: [] };
  const demand = readSideFields("demand", tables, base, !hasCost, later);
  const source = hasCost ? tables.cost : tables.supply;
  let table = source && isForm(source, demand.side) ? source : undefined;
  if (table && !hasCost && demand.coordinates) {
    const trial = readSideFields(
      "supply",
      tables,
      base,
      false,
      { ...context, notes: [], readings: [] },
      new Form(demand.side),
    );
    if (trial.list?.isSized && trial.locations) {
      context.notes.push(
        `${table.label} has both coordinates and choices. To use the choices, give it as the costs too.`,
      );
      table = undefined;
    }
  }
  const isSupply = table !== undefined && !base && (tables.supply ?? table).label === table.label;
  const form = new Form(demand.side);
  const supply = isSupply
    ? readSideFields("supply", { ...tables, supply: table }, base, false, context, form)
    : readSideFields("supply", tables, base, !hasCost, context);
  context.notes.push(...later.notes);
  context.readings.push(...later.readings);
  if (!table) return { supply, demand };
  const list =
    (isSupply && supply.list) || alignList(readList(table, { raw: form.claim }, context), supply.side, context);
  return { supply, demand, choices: { table, costs: form.costs(list, context) } };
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
