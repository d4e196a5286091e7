// Today's assignment, which names the groups and places of a problem. Not part of `hqot/io`.
import type { Plan } from "../index.js";
import { InvalidFileError, quote } from "./errors.js";
import { begin, countColumns, countPeople, FLOW, readColumns, type Remarks, remarks, toRoutes } from "./observed.js";
import { openTable } from "./read.js";
import { FLOW_WORDS, flowHeadings } from "./tables/flow-headings.js";
import type { ListLayout } from "./tables/list-layout.js";
import { RouteRows } from "./tables/long.js";
import { readMatrix } from "./tables/matrix.js";
import { isMissing, isValue } from "./tables/numbers.js";
import { findPairLayout, type LongLayout } from "./tables/route-ends.js";
import { inEitherLayout } from "./tables/route-fields.js";
import { Key, Side, type Sides } from "./tables/side.js";
import { type Context, headOf, type Row, rowName, rowsFrom, type Table } from "./tables/table.js";
import type { InputFile, LoadedProblem, ReadOptions } from "./types.js";

/** A plan for a problem: a matrix, a long table, a list of people, or each group beside the place to which all of it goes. */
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
    const rows = new RouteRows(withoutUnplaced(table, ends, context), ends, context);
    const { layout } = rows;
    const headed = layout.take(FLOW_WORDS);
    const people = headed === undefined && countPeople(table, rows, context);
    if (people) return [people.keys, people.flows];
    const column = headed ?? takeFlows(layout);
    rows.report(column === undefined ? [] : [[FLOW.label, column]]);
    const { keys, sorted } = readColumns(table, rows, column === undefined ? [] : [column], [FLOW], context);
    if (sorted[0]?.includes(NaN)) context.notes.push(`${table.label}: an empty flow was read as 0.`);
    return [keys, sorted[0]?.map((flow) => flow || 0) ?? wholeGroups(table, keys, supply, context)];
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

function takeFlows(layout: ListLayout): number | undefined {
  const counts = countColumns(layout);
  if (!counts.length) return undefined;
  const likeliest = flowHeadings(counts.map((column) => layout.heading(column)));
  const columns = counts.filter((column) => likeliest.includes(layout.heading(column)));
  return layout.only(columns.length ? columns : counts, FLOW.label, FLOW.label);
}

/** An empty place says that the row's people have none. */
function withoutUnplaced(table: Table, { header, from, to }: LongLayout, { notes }: Context): Table {
  const isUnplaced = ({ number, cells }: Row): boolean =>
    isMissing(cells[to.column]) &&
    to.side.find(cells[to.column]) < 0 &&
    from.side.find(cells[from.column]) >= 0 &&
    !table.mergedWith?.(number, to.column);
  const unplaced = new Set<number>();
  for (const row of rowsFrom(table, header === "none" ? 0 : header.number + 1)) {
    if (isUnplaced(row)) unplaced.add(row.number);
  }
  if (!unplaced.size) return table;
  const [first] = unplaced;
  const others = unplaced.size > 1 ? ` and ${unplaced.size - 1} more` : "";
  notes.push(`${table.label}, ${rowName(table, first)}${others}: the place is empty, so these people have none today.`);
  return {
    ...table,
    *rows() {
      for (const row of table.rows()) if (!unplaced.has(row.number)) yield row;
    },
  };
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
