import { quote } from "../errors.js";
import type { Heading } from "./headings.js";
import { noteMatch } from "./keys.js";
import { ListLayout } from "./list-layout.js";
import { isMissing, withNumbers } from "./numbers.js";
import { type RouteContext, routeCellReader } from "./route-cell.js";
import type { End, LongLayout } from "./route-ends.js";
import { Strangers } from "./strangers.js";
import {
  addReading,
  type Cell,
  cellError,
  checkWidth,
  type Context,
  type Row,
  rowName,
  rowsFrom,
  type Table,
} from "./table.js";
import { isTotal, skipTotal } from "./totals.js";
import { ROLE_WORDS, ROUTE_FIELDS, type RouteField } from "./vocabulary.js";

/** A table with one row a route. */
export interface LongTable {
  /** group × places + place for each listed route, ascending. */
  keys: Float64Array;
  values: Partial<Record<RouteField, Float64Array>>;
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

/** The rows of a long table, each with its group and place. */
export class RouteRows {
  readonly layout: ListLayout;

  constructor(
    private readonly table: Table,
    private readonly ends: LongLayout,
    private readonly context: Context,
  ) {
    this.layout = new ListLayout(table, [], context, ends.header);
    for (const end of [ends.from, ends.to]) {
      this.layout.claim(end.column);
      noteMatch(table, end, context);
    }
    if (ends.doubt) context.notes.push(`${table.label}: ${ends.doubt}`);
  }

  /** States the ends, and the `values` that the caller took from the other columns. */
  report(values: [label: string, column: number][]): void {
    const { layout, ends, context } = this;
    const end = (word: string, { column, key }: End): string =>
      `${word} ${layout.title(column)}${key.kind === "id" && key.heading ? ` (the list's ${quote(key.heading)})` : ""}`;
    const others = values.map(([label, column]) => `${label} from ${layout.title(column)}`);
    addReading(context, this.table, [`routes ${end("from", ends.from)} ${end("to", ends.to)}`, ...others]);
    layout.noteUnused(context);
  }

  /** @param strangers Takes the routes whose group or place is in no list. */
  private *records(strangers?: [Strangers, Strangers]): Generator<[Row, number, number]> {
    const { table, layout, context } = this;
    const { from, to } = this.ends;
    // pandas merges the cells of a repeated origin.
    const nameAt = (row: Row, { column, part }: End): Cell | undefined => {
      const cell = row.cells[column] ?? "";
      return cell === "" ? table.mergedWith?.(row.number, column)?.value : (part?.(cell) ?? cell);
    };
    for (const row of rowsFrom(table, layout.sample[0].number)) {
      checkWidth(table, row, layout.width);
      const group = from.side.find(nameAt(row, from));
      const place = to.side.find(nameAt(row, to));
      if (group >= 0 && place >= 0) {
        yield [row, group, place];
        continue;
      }
      const total = [from.column, to.column].find((column) => isTotal(row.cells[column]));
      if (total !== undefined) skipTotal(table, row.number, total, row.cells[total], context);
      else {
        if (group < 0) strangers?.[0].add(nameAt(row, from), row.number, place);
        if (place < 0) strangers?.[1].add(nameAt(row, to), row.number, group);
      }
    }
  }

  /** Calls `visit` for each route, and returns their keys in the same order. */
  read(visit: (row: Row, group: number, place: number) => void): number[] {
    const { from, to } = this.ends;
    const width = to.side.count;
    const [groups, places] = [from, to].map(({ side, column }) => new Strangers(this.table, side, column));
    const listed: number[] = [];
    for (const [row, group, place] of this.records([groups, places])) {
      listed.push(group * width + place);
      visit(row, group, place);
    }
    function* pairs(isByPlace: boolean): Generator<[number, number]> {
      for (const key of listed)
        yield isByPlace ? [key % width, Math.floor(key / width)] : [Math.floor(key / width), key % width];
    }
    groups.settle(() => pairs(false), this.context);
    places.settle(() => pairs(true), this.context);
    return listed;
  }

  /** Puts the routes and their `columns` in ascending order, and refuses a route that is listed twice. */
  sort(listed: number[], columns: number[][]): { keys: Float64Array; sorted: Float64Array[] } {
    const {
      table,
      ends: { from, to },
    } = this;
    const keys = Float64Array.from(listed).sort();
    const repeated = keys.find((key, k) => key === keys[k - 1]);
    let first: Row | undefined;
    for (const [row, group, place] of repeated === undefined ? [] : this.records()) {
      if (group * to.side.count + place !== repeated) continue;
      if (first) {
        const route = `${quote(from.side.name(group))} to ${quote(to.side.name(place))}`;
        const message = `the route ${route} is repeated: it is also in ${rowName(table, first.number)}. Keep one.`;
        throw cellError(table, row.number, from.column, message);
      }
      first = row;
    }

    const sorted = columns.map(() => new Float64Array(keys.length));
    listed.forEach((key, k) => {
      const position = keys[k] === key ? k : findKey(keys, key);
      sorted.forEach((values, field) => (values[position] = columns[field][k]));
    });
    return { keys, sorted };
  }
}

/**
 * @param main The field that the table must hold, under its own heading or as the only other column of numbers.
 * @param optional Fields to read if they have a column.
 */
export function readLongTable(
  table: Table,
  ends: LongLayout,
  main: RouteField | undefined,
  optional: RouteField[],
  context: RouteContext,
): LongTable {
  const rows = new RouteRows(table, ends, context);
  const fields = assignColumns(rows.layout, main, optional, context);
  rows.report(fields.map(([field, column]) => [ROUTE_FIELDS[field].label, column]));

  const { listed, columns } = withNumbers(table, context, (numbers) => {
    const readers = fields.map(([field]) => routeCellReader(table, ROUTE_FIELDS[field], numbers, context));
    const columns = fields.map((): number[] => []);
    const listed = rows.read((row, group, place) => {
      let forbidden = false;
      fields.forEach(([field, column], k) => {
        const needless = forbidden && isMissing(row.cells[column]);
        const value = needless ? ROUTE_FIELDS[field].absent : readers[k](row, column, group, place);
        forbidden ||= field === "cost" && value === Infinity;
        columns[k].push(value);
      });
    });
    return { listed, columns };
  });
  const { keys, sorted } = rows.sort(listed, columns);
  return { keys, values: Object.fromEntries(fields.map(([field], k) => [field, sorted[k]])) };
}

/** The cost comes first, because a forbidden route needs no other value. */
function assignColumns(
  layout: ListLayout,
  main: RouteField | undefined,
  optional: RouteField[],
  context: Context,
): [RouteField, number][] {
  const fields: [RouteField, number][] = [];
  const { costColumn } = context.options;
  for (const field of new Set(main ? [main, ...optional] : optional)) {
    const isChosen = field === "cost" && costColumn !== undefined;
    const column = isChosen ? layout.chosen(costColumn, "costColumn") : layout.take(ROLE_WORDS[field]);
    if (column !== undefined) fields.push([field, column]);
  }
  if (main && fields[0]?.[0] !== main) fields.unshift([main, findValues(layout, ROUTE_FIELDS[main].label, context)]);
  return fields.sort(([a], [b]) => Number(b === "cost") - Number(a === "cost"));
}

/** The column of the `label`, among the row numbers, IDs, ranks and coordinates that routing tools write beside it. */
export function findValues(layout: ListLayout, label: string, { notes }: Context): number {
  const others = layout.under(Object.values(ROLE_WORDS).flat());
  const free = (kind: "numbers" | "values", accepts?: (heading: Heading) => boolean): number[] =>
    layout.free(kind, accepts).filter((column) => !others.includes(column) && !layout.isIndex(column));
  const isLabel = (heading: Heading): boolean =>
    heading.isId || heading.axis !== undefined || heading.end?.isSure === true;
  const isValue = (heading: Heading): boolean => !isLabel(heading) && (heading.isMeasure || !heading.isAttribute);
  const plausible = free("values", isValue);
  const candidates = plausible.length ? plausible : free("values", (heading) => !isLabel(heading));
  const [best, ...rest] =
    [
      label === "cost" ? free("values", (heading) => heading.isWholeCost) : [],
      free("numbers", isValue),
      label === "cost" ? free("values", (heading) => isValue(heading) && heading.isMeasure) : [],
    ].find((columns) => columns.length === 1) ?? candidates;
  const option = label === "cost" ? "costColumn" : undefined;
  if (best === undefined || rest.length) return layout.only(candidates, label, label, option);
  const rivals = candidates.filter((column) => column !== best);
  if (rivals.length) {
    notes.push(
      `${layout.table.label}: the ${label} was read from ${layout.title(best)}, not ${layout.describe(rivals)}.${option ? " To change that, choose the column (--cost-column)." : ""}`,
    );
  }
  return layout.claim(best);
}
