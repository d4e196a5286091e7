import { quote } from "../errors.js";
import { ListLayout } from "./list-layout.js";
import { isNumeric, withNumbers } from "./numbers.js";
import { type RouteContext, routeCellReader } from "./route-cell.js";
import { isTotal, type Side, type Sides, skipTotal } from "./side.js";
import { cellError, checkWidth, filledColumns, headOf, type Row, rowsFrom, type Table } from "./table.js";
import { GROUP_WORDS, keyword, PLACE_WORDS, ROLE_WORDS, ROUTE_FIELDS, type RouteField } from "./vocabulary.js";

/** A table with one row a route. */
export interface LongTable {
  /** group × places + place for each listed route, ascending. */
  keys: Float64Array;
  values: Partial<Record<RouteField, Float64Array>>;
}

export interface LongLayout {
  header: Row | "none";
  from: number;
  to: number;
}

/** The position of `key` in the ascending `keys`, or -1. */
export function findKey(keys: Float64Array, key: number): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return keys[low] === key ? low : -1;
}

/** Recognises a long table by its headings, or else by a first record that names both a group and a place. */
export function findLongLayout(table: Table, { groups, places }: Sides): LongLayout | undefined {
  const head = headOf(table);
  for (const header of head) {
    const keys = header.cells.map(keyword);
    const under = (words: string[], side: Side, other: Side): number => {
      const own = side.heading && side.heading !== other.heading ? [side.heading] : [];
      return [...words, ...own].map((word) => keys.indexOf(word)).find((column) => column >= 0) ?? -1;
    };
    const from = under(GROUP_WORDS, groups, places);
    const to = under(PLACE_WORDS, places, groups);
    if (from >= 0 && to >= 0 && from !== to && places.find(header.cells[to]) < 0) return { header, from, to };
  }

  const namedAt = (row: Row, side: Side, except = -1): number =>
    row.cells.findIndex((cell, column) => column !== except && !isNumeric(cell) && side.find(cell) >= 0);
  const at = head.findIndex((row) => row.cells.some(isNumeric) && namedAt(row, groups) >= 0);
  if (at < 0) return undefined;
  const from = namedAt(head[at], groups);
  const to = namedAt(head[at], places, from);
  if (to < 0) return undefined;
  const isRecord = (row: Row): boolean => groups.find(row.cells[from]) >= 0 || places.find(row.cells[to]) >= 0;
  const above = head[head.findIndex(isRecord) - 1];
  const isHeader = above && filledColumns(above).length > 2 && !above.cells.some(isNumeric);
  return { header: isHeader ? above : "none", from, to };
}

/**
 * @param main The field that the table must hold, under its own heading or as the only other column of numbers.
 * @param optional Fields to read if they have a column.
 */
export function readLongTable(
  table: Table,
  { header, from, to }: LongLayout,
  main: RouteField | undefined,
  optional: RouteField[],
  context: RouteContext,
): LongTable {
  const { groups, places } = context;
  const layout = new ListLayout(table, [], context, header);
  layout.claim(from);
  layout.claim(to);
  const fields = assignColumns(layout, main, optional);
  layout.noteUnused(context);

  function* records(): Generator<[Row, number, number]> {
    for (const row of rowsFrom(table, layout.sample[0].number)) {
      checkWidth(table, row, layout.width);
      const group = groups.find(row.cells[from]);
      const place = places.find(row.cells[to]);
      if (group >= 0 && place >= 0) {
        yield [row, group, place];
        continue;
      }
      const total = [from, to].find((column) => isTotal(row.cells[column]));
      if (total !== undefined) skipTotal(table, row.number, total, row.cells[total], context);
      else if (group < 0) throw groups.unmatched(table, row.number, from, row.cells[from]);
      else throw places.unmatched(table, row.number, to, row.cells[to]);
    }
  }

  const { listed, columns } = withNumbers(table, context, (numbers) => {
    const readers = fields.map(([field]) => routeCellReader(table, field, numbers, context));
    const listed: number[] = [];
    const columns = fields.map((): number[] => []);
    for (const [row, group, place] of records()) {
      listed.push(group * places.count + place);
      let forbidden = false;
      fields.forEach(([field, column], k) => {
        const needless = forbidden && (row.cells[column] ?? "") === "";
        const value = needless ? ROUTE_FIELDS[field].absent : readers[k](row, column, group, place);
        forbidden ||= field === "cost" && value === Infinity;
        columns[k].push(value);
      });
    }
    return { listed, columns };
  });

  const keys = Float64Array.from(listed).sort();
  const repeated = keys.find((key, k) => key === keys[k - 1]);
  let first: Row | undefined;
  for (const [row, group, place] of repeated === undefined ? [] : records()) {
    if (group * places.count + place !== repeated) continue;
    if (first) {
      const route = `${quote(groups.name(group))} to ${quote(places.name(place))}`;
      throw cellError(
        table,
        row.number,
        from,
        `the route ${route} is repeated: it is also in row ${first.number}. Keep one.`,
      );
    }
    first = row;
  }

  const sorted = fields.map(() => new Float64Array(keys.length));
  listed.forEach((key, k) => {
    const position = keys[k] === key ? k : findKey(keys, key);
    sorted.forEach((values, field) => (values[position] = columns[field][k]));
  });
  return { keys, values: Object.fromEntries(fields.map(([field], k) => [field, sorted[k]])) };
}

/** The cost comes first, because a forbidden route needs no other value. */
function assignColumns(
  layout: ListLayout,
  main: RouteField | undefined,
  optional: RouteField[],
): [RouteField, number][] {
  const fields: [RouteField, number][] = [];
  for (const field of new Set(main ? [main, ...optional] : optional)) {
    const column = layout.take(ROLE_WORDS[field]);
    if (column !== undefined) fields.push([field, column]);
  }
  if (main && fields[0]?.[0] !== main) {
    const others = layout.under(Object.values(ROLE_WORDS).flat());
    const candidates = layout.free("numbers").filter((column) => !others.includes(column));
    fields.unshift([main, layout.only(candidates, ROUTE_FIELDS[main].label, ROUTE_FIELDS[main].label)]);
  }
  return fields.sort(([a], [b]) => Number(b === "cost") - Number(a === "cost"));
}
