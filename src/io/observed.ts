// Tables of flows that took place: last year's, to learn from, and today's, to compare with. Not part of `hqot/io`.
import type { Plan, Routes } from "../index.js";
import { InvalidFileError, quote } from "./errors.js";
import { openTable } from "./read.js";
import { readMatrix } from "./tables/matrix.js";
import { findValues, RouteRows } from "./tables/long.js";
import { isMissing, isValue, type Quantity, withNumbers } from "./tables/numbers.js";
import { allocateMatrix, type RouteContext } from "./tables/route-cell.js";
import { findEndColumns, findLongLayout, findPairLayout, type LongLayout } from "./tables/route-ends.js";
import { inEitherLayout } from "./tables/route-fields.js";
import { cleanName, Key, Side, type Sides, withoutCase } from "./tables/side.js";
import { type Cell, type Context, headOf, refuseMerged, rowsFrom, type Table } from "./tables/table.js";
import { isTotal } from "./tables/totals.js";
import { keyword } from "./tables/vocabulary.js";
import type { InputFile, LoadedProblem, Names, ReadOptions } from "./types.js";

type Remarks = Pick<LoadedProblem, "notes" | "readings">;

export interface Observed extends Required<Names>, Remarks {
  /** Where a long table lists fewer than all pairs. The columns are then in this order, and otherwise row-major. */
  routes?: Routes;
  isMatrix: boolean;
  /** Each column of numbers by its heading. A matrix has one, "flow". An empty cell of a long table is NaN. */
  columns: Record<string, Float64Array>;
}

const FLOW = { label: "flow", min: 0, absent: 0, isOptional: true };
const FLOW_WORDS = "flow flows flujo flujos trips viajes people personas students alumnos count".split(" ");

function begin(options: ReadOptions): Context {
  return { options, notes: [], readings: [] };
}

function remarks({ notes, readings }: Context): Remarks {
  return { notes: [...new Set(notes)], readings: [...new Set(readings)] };
}

/** A labelled matrix or a long table, which itself says who the groups and places are. */
export async function readObserved(file: InputFile, options: ReadOptions = {}): Promise<Observed> {
  const shared = begin(options);
  const table = await openTable(file, shared);
  const { isMatrix, names } = namesIn(table);
  const [groupNames, placeNames] = names.map(distinctNames);
  if (!groupNames.length || !placeNames.length) {
    throw new InvalidFileError(
      `${table.label}: no flows were found. Give columns "from", "to" and "flow", or a matrix with names down the side and across the top.`,
    );
  }
  const groups = new Side("group", table.label, groupNames.length, groupNames);
  const places = new Side("place", table.label, placeNames.length, placeNames);
  const context = { ...shared, groups, places };
  const ends = isMatrix ? undefined : findLongLayout(table, context);
  if (!ends) {
    const flow = readMatrix(table, FLOW, context);
    return { groupNames, placeNames, isMatrix: true, columns: { flow }, ...remarks(context) };
  }

  const rows = new RouteRows(table, ends, context);
  const { layout } = rows;
  const taken = layout.free("values", (heading) => !heading.isId).filter((column) => !layout.isIndex(column));
  const headings = taken.map((column) => layout.heading(layout.claim(column)));
  const repeated = headings.find((heading, k) => headings.indexOf(heading) < k);
  if (repeated !== undefined)
    throw new InvalidFileError(`${table.label}: two columns are headed ${quote(repeated)}. Rename one.`);
  rows.report([]);
  const quantities = headings.map((label) => ({ label, infinity: "forbidden", isPrice: true }));
  const { keys, sorted } = readColumns(table, rows, taken, quantities, NaN, context);
  const columns = Object.fromEntries(headings.map((heading, k) => [heading, sorted[k]]));
  const routes = keys.length < groups.count * places.count ? toRoutes(keys, places.count) : undefined;
  return { groupNames, placeNames, ...(routes && { routes }), isMatrix, columns, ...remarks(context) };
}

/** One number for each route, row-major. It is NaN where the table has none. */
export async function readRouteValues(
  file: InputFile,
  { groupNames, placeNames }: Required<Names>,
  options: ReadOptions = {},
): Promise<{ values: Float64Array } & Remarks> {
  const groups = new Side("group", "the observed flows", groupNames.length, groupNames);
  const places = new Side("place", "the observed flows", placeNames.length, placeNames);
  const context = { ...begin(options), groups, places };
  const table = await openTable(file, context);
  const quantity = { label: "value", infinity: "forbidden", isPrice: true, absent: NaN, isOptional: true };
  const asLong = (ends: LongLayout): Float64Array => {
    const rows = new RouteRows(table, ends, context);
    const column = findValues(rows.layout, quantity.label, context);
    rows.report([[quantity.label, column]]);
    const { keys, sorted } = readColumns(table, rows, [column], [quantity], NaN, context);
    const values = allocateMatrix(context, table.label).fill(NaN);
    keys.forEach((key, k) => (values[key] = sorted[0][k]));
    return values;
  };
  const values = inEitherLayout(table, context, asLong, () => readMatrix(table, quantity, context));
  return { values, ...remarks(context) };
}

/** A plan for a problem: a matrix, a long table, or each group beside the place to which all of it goes. */
export async function readAssignment(
  file: InputFile,
  loaded: Pick<LoadedProblem, "problem" | "groupNames" | "placeNames" | "groupIds" | "placeIds">,
  options: ReadOptions = {},
): Promise<{ plan: Plan } & Remarks> {
  const { supply, demand } = loaded.problem;
  const idsOf = (ids: readonly string[] | undefined): Key[] => (ids ? [new Key(ids, "ID")] : []);
  const groups = new Side("group", "the problem", supply.length, loaded.groupNames, undefined, idsOf(loaded.groupIds));
  const places = new Side("place", "the problem", demand.length, loaded.placeNames, undefined, idsOf(loaded.placeIds));
  const context = { ...begin(options), groups, places };
  const table = await openTable(file, context);

  const asLong = (ends: LongLayout): [keys: Float64Array, flows: Float64Array] => {
    const rows = new RouteRows(table, ends, context);
    const { layout } = rows;
    const counts = layout.free("numbers", (heading) => !heading.isId && !heading.isAttribute && !heading.axis);
    const hasCounts = counts.some((column) => !layout.isIndex(column));
    const column = layout.take(FLOW_WORDS) ?? (hasCounts ? findValues(layout, FLOW.label, context) : undefined);
    rows.report(column === undefined ? [] : [[FLOW.label, column]]);
    const { keys, sorted } = readColumns(table, rows, column === undefined ? [] : [column], [FLOW], 0, context);
    return [keys, sorted[0] ?? wholeGroups(table, keys, supply, context)];
  };
  const asMatrix = (): [Float64Array, Float64Array] => {
    const values = readMatrix(table, FLOW, context);
    return [values.map((_, key) => key), values];
  };
  const hasNumbers = headOf(table).some(({ cells }) => cells.length > 2 && cells.some(isValue));
  const pairs = hasNumbers ? undefined : findPairLayout(table, context);
  const [keys, flows] = pairs ? asLong(pairs) : inEitherLayout(table, context, asLong, asMatrix);
  const used = toRoutes(
    keys.filter((_, k) => flows[k] > 0),
    places.count,
  );
  const plan = { rows: groups.count, columns: places.count, ...used, flow: flows.filter((flow) => flow > 0) };
  return { plan, ...remarks(context) };
}

function wholeGroups(
  table: Table,
  keys: Float64Array,
  supply: ArrayLike<number>,
  { groups, places }: Sides,
): Float64Array {
  const { from } = toRoutes(keys, places.count);
  const split = from.find((group, k) => group === from[k - 1]);
  if (split === undefined) return Float64Array.from(from, (group) => supply[group]);
  throw new InvalidFileError(
    `${table.label}: ${quote(groups.name(split))} goes to several places. Add a column "flow" that says how many go to each.`,
  );
}

function toRoutes(keys: Float64Array, width: number): Pick<Plan, "from" | "to"> {
  return {
    from: Int32Array.from(keys, (key) => Math.floor(key / width)),
    to: Int32Array.from(keys, (key) => key % width),
  };
}

function readColumns(
  table: Table,
  rows: RouteRows,
  columns: number[],
  quantities: Quantity[],
  empty: number,
  context: RouteContext,
): ReturnType<RouteRows["sort"]> {
  return withNumbers(table, context, (numbers) => {
    const values = columns.map((): number[] => []);
    const listed = rows.read((row) =>
      columns.forEach((column, k) => {
        if (!isMissing(row.cells[column])) return values[k].push(numbers.read(row, column, quantities[k]));
        refuseMerged(table, row.number, column);
        values[k].push(empty);
      }),
    );
    return rows.sort(listed, values);
  });
}

function distinctNames(cells: Iterable<Cell>): string[] {
  const names = new Map<string, string>();
  for (const cell of cells) {
    const name = cleanName(cell);
    if (name && !isTotal(name) && !names.has(withoutCase(name))) names.set(withoutCase(name), name);
  }
  return [...names.values()];
}

/** The cells that name the groups and the places. A matrix has its header in the first of its widest rows. */
function namesIn(table: Table): { isMatrix: boolean; names: Iterable<Cell>[] } {
  const head = headOf(table);
  const below = (row: number, column: number): Set<Cell> => {
    const cells = new Set<Cell>();
    for (const record of rowsFrom(table, row + 1)) cells.add(record.cells[column] ?? "");
    return cells;
  };
  for (const header of head) {
    const ends = findEndColumns(header);
    if (ends) return { isMatrix: false, names: ends.map((column) => below(header.number, column)) };
  }
  const width = Math.max(...head.map(({ cells }) => cells.length));
  const header = head.find(({ cells }) => cells.length >= Math.max(2, width - 1));
  if (!header || table.shape) return { isMatrix: true, names: [[], []] };
  const left = Math.max(
    0,
    head[head.length - 1].cells.findIndex((cell) => cell !== ""),
  );
  const across = header.cells.slice(header.cells.length < width ? left : left + 1);
  const isBare = header.cells.every(isValue) && keyword(header.cells[left]) !== "";
  return { isMatrix: true, names: isBare ? [[], []] : [below(header.number, left), across] };
}
