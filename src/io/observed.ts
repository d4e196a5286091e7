// Tables of flows that took place: last year's, to learn from. Not part of `hqot/io`.
import type { Plan, Routes } from "../index.js";
import { InvalidFileError, quote } from "./errors.js";
import { openTable } from "./read.js";
import { findFlowNames } from "./tables/flow-names.js";
import type { ListLayout } from "./tables/list-layout.js";
import { readMatrix } from "./tables/matrix.js";
import { findValues, RouteRows } from "./tables/long.js";
import { isMissing, type Quantity, withNumbers } from "./tables/numbers.js";
import { allocateMatrix, type RouteContext } from "./tables/route-cell.js";
import { findLongLayout, type LongLayout } from "./tables/route-ends.js";
import { inEitherLayout } from "./tables/route-fields.js";
import { numbered, Side, type Sides } from "./tables/side.js";
import { type Context, refuseMerged, rowsFrom, type Table } from "./tables/table.js";
import { answerIn, readAnswer } from "./tables/yes-no.js";
import type { InputFile, LoadedProblem, Names, ReadOptions } from "./types.js";

export type Remarks = Pick<LoadedProblem, "notes" | "readings">;

export interface Observed extends Required<Names>, Remarks {
  /** Where a long table lists fewer than all pairs. The columns are then in this order, and otherwise row-major. */
  routes?: Routes;
  isMatrix: boolean;
  /** The matrix has no names, so its groups and places were numbered from 1. */
  isBare?: boolean;
  /**
   * Each column of numbers, or of yes and no, by its heading. A matrix or a list of people has one, "flow". An empty
   * number in a long table is NaN.
   */
  columns: Record<string, Float64Array>;
}

export const FLOW = { label: "flow", min: 0, absent: 0, isOptional: true };
/** With fewer of its rows repeating a route, a table lists routes and has a slip in it. */
const REPEATS_AMONG_PEOPLE = 0.1;

export function begin(options: ReadOptions): Context {
  return { options, notes: [], readings: [] };
}

export function remarks({ notes, readings }: Context): Remarks {
  return { notes: [...new Set(notes)], readings: [...new Set(readings)] };
}

/** A matrix, a long table or a list of people, which itself says who the groups and places are. */
export async function readObserved(file: InputFile, options: ReadOptions = {}): Promise<Observed> {
  const shared = begin(options);
  const table = await openTable(file, shared);
  const { isMatrix, sides } = findFlowNames(table, shared);
  const isBare = typeof sides[0] === "number";
  const [groupNames, placeNames] = sides.map((side) => (typeof side === "number" ? numbered(side, 1) : side));
  if (!groupNames.length || !placeNames.length) {
    throw new InvalidFileError(
      `${table.label}: no flows were found. Give columns "from", "to" and "flow", or a matrix with names down the side and across the top.`,
    );
  }
  const context = { ...shared, ...sidesOf({ groupNames, placeNames, isBare }, table.label) };
  const { groups, places } = context;
  const ends = isMatrix ? undefined : findLongLayout(table, context);
  if (!ends) {
    const flow = readMatrix(table, FLOW, context);
    if (isBare) context.notes.push(`${table.label} has no names, so its groups and places were numbered from 1.`);
    return {
      groupNames,
      placeNames,
      isMatrix: true,
      ...(isBare && { isBare }),
      columns: { flow },
      ...remarks(context),
    };
  }

  const rows = new RouteRows(table, ends, context);
  const people = countPeople(table, rows, context);
  const { keys, columns } = people
    ? { keys: people.keys, columns: { flow: people.flows } }
    : readEveryColumn(table, rows, context);
  const routes = keys.length < groups.count * places.count ? toRoutes(keys, places.count) : undefined;
  return { groupNames, placeNames, ...(routes && { routes }), isMatrix, columns, ...remarks(context) };
}

function sidesOf({ groupNames, placeNames, isBare }: Pick<Observed, keyof Names | "isBare">, source: string): Sides {
  return {
    groups: new Side("group", source, groupNames.length, isBare ? undefined : groupNames),
    places: new Side("place", source, placeNames.length, isBare ? undefined : placeNames),
  };
}

/** The columns that could count people. */
export function countColumns(layout: ListLayout): number[] {
  const counts = layout.free("numbers", (heading) => !heading.isId && !heading.isAttribute && !heading.axis);
  return counts.filter((column) => !layout.isIndex(column));
}

/** The flows of a register, which has a row for each person and no column of counts. */
export function countPeople(
  table: Table,
  rows: RouteRows,
  { notes }: Context,
): { keys: Float64Array; flows: Float64Array } | undefined {
  if (countColumns(rows.layout).length) return undefined;
  const listed = rows.read(() => {});
  const counts = new Map<number, number>();
  for (const key of listed) counts.set(key, (counts.get(key) ?? 0) + 1);
  if (listed.length - counts.size <= REPEATS_AMONG_PEOPLE * listed.length) return undefined;
  rows.report([]);
  notes.push(`${table.label} repeats its routes and has no column of flows, so each row was counted as one person.`);
  const keys = Float64Array.from(counts.keys()).sort();
  return { keys, flows: keys.map((key) => counts.get(key) ?? 0) };
}

function holdsAnswers({ table, sample }: ListLayout, column: number): boolean {
  let hasYes = false;
  for (const { cells } of rowsFrom(table, sample[0].number)) {
    const answer = answerIn(cells[column]);
    if (answer === undefined) return false;
    hasYes ||= answer;
  }
  return hasYes;
}

function readEveryColumn(
  table: Table,
  rows: RouteRows,
  context: RouteContext,
): Pick<Observed, "columns"> & { keys: Float64Array } {
  const { layout } = rows;
  const numbers = layout.free("values", (heading) => !heading.isId).filter((column) => !layout.isIndex(column));
  const answers = layout.free("text").filter((column) => holdsAnswers(layout, column));
  const taken = [...numbers, ...answers];
  const headings = taken.map((column) => layout.heading(layout.claim(column)));
  const repeated = headings.find((heading, k) => headings.indexOf(heading) < k);
  if (repeated !== undefined)
    throw new InvalidFileError(`${table.label}: two columns are headed ${quote(repeated)}. Rename one.`);
  rows.report([]);
  const quantities = headings.map((label, k) =>
    k < numbers.length ? { label, infinity: "forbidden", isPrice: true } : "answer",
  );
  const { keys, sorted } = readColumns(table, rows, taken, quantities, context);
  return { keys, columns: Object.fromEntries(headings.map((heading, k) => [heading, sorted[k]])) };
}

/** One number for each route, row-major. It is NaN where the table has none. */
export async function readRouteValues(
  file: InputFile,
  flows: Pick<Observed, keyof Names | "isBare">,
  options: ReadOptions = {},
): Promise<{ values: Float64Array } & Remarks> {
  const context = { ...begin(options), ...sidesOf(flows, "the observed flows") };
  const table = await openTable(file, context);
  const quantity = { label: "value", infinity: "forbidden", isPrice: true, absent: NaN, isOptional: true };
  const asLong = (ends: LongLayout): Float64Array => {
    const rows = new RouteRows(table, ends, context);
    const column = findValues(rows.layout, quantity.label, context);
    rows.report([[quantity.label, column]]);
    const { keys, sorted } = readColumns(table, rows, [column], [quantity], context);
    const values = allocateMatrix(context, table.label).fill(NaN);
    keys.forEach((key, k) => (values[key] = sorted[0][k]));
    return values;
  };
  const values = inEitherLayout(table, context, asLong, () => readMatrix(table, quantity, context));
  return { values, ...remarks(context) };
}

export function toRoutes(keys: Float64Array, width: number): Pick<Plan, "from" | "to"> {
  return {
    from: Int32Array.from(keys, (key) => Math.floor(key / width)),
    to: Int32Array.from(keys, (key) => key % width),
  };
}

/** An empty number is NaN. Yes is 1, and no is 0. */
export function readColumns(
  table: Table,
  rows: RouteRows,
  columns: number[],
  quantities: (Quantity | "answer")[],
  context: RouteContext,
): ReturnType<RouteRows["sort"]> {
  return withNumbers(table, context, (numbers) => {
    const values = columns.map((): number[] => []);
    const listed = rows.read((row) =>
      columns.forEach((column, k) => {
        const quantity = quantities[k];
        if (quantity === "answer") return values[k].push(Number(readAnswer(table, row, column)));
        if (!isMissing(row.cells[column])) return values[k].push(numbers.read(row, column, quantity));
        refuseMerged(table, row.number, column);
        values[k].push(NaN);
      }),
    );
    return rows.sort(listed, values);
  });
}
