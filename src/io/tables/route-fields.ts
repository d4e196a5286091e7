import type { Problem, Routes } from "../../index.js";
import { InvalidFileError, quoteSome } from "../errors.js";
import { findKey, type LongTable, readLongTable } from "./long.js";
import { readMatrix } from "./matrix.js";
import { allocateMatrix, type RouteContext } from "./route-cell.js";
import { findLongLayout, findNumberedLayout, type LongLayout } from "./route-ends.js";
import type { Table, Tables } from "./table.js";
import { ROUTE_FIELD_NAMES, ROUTE_FIELDS, type RouteField } from "./vocabulary.js";

/** One field's values: for every route, or with `keys` for the routes that a long table lists. */
interface Source {
  table: Table;
  values: Float64Array;
  keys?: Float64Array;
}

/**
 * Reads the per-route tables into `problem`.
 * @param shapeIsFixed The problem comes from JSON, whose other fields rely on its list of routes or on having none.
 * @param choices The costs, if they come from a form.
 */
export function readRouteFields(
  problem: Problem,
  tables: Tables,
  shapeIsFixed: boolean,
  choices: { table: Table; costs: LongTable } | undefined,
  shared: RouteContext,
): void {
  const { constants = {} } = shared.options;
  const width = shared.places.count;
  const sources: Partial<Record<RouteField, Source>> = {};
  let allowed: Float64Array | undefined;
  const context: RouteContext = {
    ...shared,
    isForbidden: (group, place) =>
      (allowed !== undefined && findKey(allowed, group * width + place) < 0) ||
      (sources.cost !== undefined && (valueAt(sources.cost, group * width + place) ?? Infinity) === Infinity),
  };
  const unsourced = (): RouteField[] =>
    ROUTE_FIELD_NAMES.filter((field) => !tables[field] && !sources[field] && constants[field] === undefined);
  const keep = (table: Table, { keys, values }: LongTable): void => {
    for (const field of ROUTE_FIELD_NAMES) if (values[field]) sources[field] = { table, keys, values: values[field] };
  };

  if (choices) keep(choices.table, choices.costs);
  if (tables.routes) {
    const layout = findLongLayout(tables.routes, context) ?? findNumberedLayout(tables.routes, context);
    if (!layout)
      throw new InvalidFileError(`${tables.routes.label}: a table of routes needs the headings "from" and "to".`);
    const optional = unsourced();
    const routes = readLongTable(
      tables.routes,
      layout,
      optional.find((field) => field === "cost"),
      optional,
      context,
    );
    keep(tables.routes, routes);
    allowed = routes.keys;
  }
  for (const field of ROUTE_FIELD_NAMES) {
    const table = tables[field];
    if (!table || table === choices?.table) continue;
    inEitherLayout(
      table,
      context,
      (layout) => keep(table, readLongTable(table, layout, field, unsourced(), context)),
      () => {
        sources[field] = { table, values: readMatrix(table, ROUTE_FIELDS[field], context) };
        if (field !== "cost" || table.shape || shared.options.costColumn === undefined) return;
        throw new InvalidFileError(
          `${table.label} is a matrix, so there is no cost column to choose. Leave that option out.`,
        );
      },
    );
  }

  if (sources.cost?.keys && !tables.routes && !choices)
    noteMissingStays(sources.cost.table, sources.cost.keys, context);
  allowed ??= sources.cost?.keys;
  if (allowed && !shapeIsFixed && allowed.length < context.groups.count * width) {
    problem.routes = {
      from: new Int32Array(allowed.length).map((_, k) => Math.floor(allowed[k] / width)),
      to: new Int32Array(allowed.length).map((_, k) => allowed[k] % width),
    };
  }
  for (const field of ROUTE_FIELD_NAMES) {
    const source = sources[field];
    if (source) problem[field] = arrange(source, field, problem.routes, context);
  }
}

/** A long table of nothing but numbers looks like a matrix, and is known only by failing as one. */
export function inEitherLayout<T>(
  table: Table,
  context: RouteContext,
  asLong: (layout: LongLayout) => T,
  asMatrix: () => T,
): T {
  const layout = findLongLayout(table, context);
  if (layout) return asLong(layout);
  const notes = context.notes.length;
  try {
    return asMatrix();
  } catch (error) {
    const numbered = error instanceof InvalidFileError && findNumberedLayout(table, context);
    if (!numbered) throw error;
    context.notes.length = notes;
    return asLong(numbered);
  }
}

/** pgRouting and QGIS leave out the route from a point to itself, which costs nothing. */
function noteMissingStays(table: Table, keys: Float64Array, { groups, places, notes }: RouteContext): void {
  if (!groups.names || groups.count * places.count - keys.length > Math.min(groups.count, places.count)) return;
  const stays = groups.names.flatMap((name, group) => {
    const place = places.find(name);
    return place >= 0 && findKey(keys, group * places.count + place) < 0 ? name : [];
  });
  if (!stays.length || stays.length < groups.count * places.count - keys.length) return;
  notes.push(
    `${table.label} has every route but the one from ${quoteSome(stays)} to the place of the same name, which is therefore forbidden. If people may stay, add it with a cost of 0.`,
  );
}

function valueAt({ keys, values }: Source, key: number): number | undefined {
  return values[keys ? findKey(keys, key) : key];
}

/** The values in the order of `routes`, or of the full matrix. */
function arrange(source: Source, field: RouteField, routes: Routes | undefined, context: RouteContext): Float64Array {
  const width = context.places.count;
  if (!routes && source.values.length === context.groups.count * width) return source.values;
  const { absent, label } = ROUTE_FIELDS[field];
  const values = routes ? new Float64Array(routes.from.length) : allocateMatrix(context, source.table.label);
  let unlisted = 0;
  for (let k = 0; k < values.length; k++) {
    const key = routes ? routes.from[k] * width + routes.to[k] : k;
    const value = source.keys?.[k] === key ? source.values[k] : valueAt(source, key);
    if (value === undefined) unlisted++;
    values[k] = value ?? absent;
  }
  if (unlisted) {
    const meaning = field === "cost" ? "they are forbidden" : `their ${label} is ${absent ? "unlimited" : 0}`;
    context.notes.push(`${source.table.label} leaves out ${unlisted} of ${values.length} routes: ${meaning}.`);
  }
  return values;
}
