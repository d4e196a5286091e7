import { quoteSome } from "../errors.js";
import { matchColumn, noteMatch } from "./keys.js";
import {
  assignColumns,
  type Columns,
  describeColumns,
  type Field,
  type ListColumn,
  type ListRequest,
} from "./list-columns.js";
import { ListLayout } from "./list-layout.js";
import { isMissing, isNumeric, type NumberReader, withNumbers } from "./numbers.js";
import { checkCount, cleanName, Key, repeatedName, RollCall, type Side, withoutCase } from "./side.js";
import { addReading, type Cell, cellError, checkWidth, type Context, filledColumns, headOf } from "./table.js";
import { refuseMerged, refuseUncalculated, type Row, rowName, rowsFrom, type Table } from "./table.js";
import { findTotals, isTotal, skipTotal } from "./totals.js";
import { keyword, NAME_WORDS, SIZE_WORDS } from "./vocabulary.js";
import { readAnswer } from "./yes-no.js";

/** A table with one row for each group or place. */
export interface List {
  table: Table;
  count: number;
  /** False where each row is one person or seat. */
  isSized: boolean;
  /** The table's row for each entry. */
  rows: number[];
  names?: { values: string[]; column: number; heading: string };
  ids: Key[];
  codes: Key[];
  /** The keywords of the headings over unread columns. */
  unused: string[];
  /** By their key in the request: "main", or an optional column's. */
  columns: Record<string, number[] | undefined>;
  /** The coordinates, axis by axis. */
  axes: Record<string, number[]>;
  /** The cells of each column that the request wanted as they are. */
  raw: Cell[][];
}

/** A list's columns before its totals are taken out. */
interface Records {
  rows: number[];
  names: string[];
  /** The IDs, and then the codes. */
  ids: string[][];
  values: Map<Field, number[]>;
  raw: Cell[][];
  /** The first entries that lack a value, which is a fault unless they are totals. */
  gaps: Map<number, { row: Row; field: Field }>;
}

const MAX_GAPS = 10_000;

export function readList(source: Table, request: ListRequest, context: Context): List {
  const table = request.main && !source.record ? upright(source) : source;
  const { main, optional = {}, size } = request;
  const known = [main, ...Object.values(optional)].flatMap((column) => column?.words ?? []);
  const chosen = size && context.options[size.option];
  const layout = new ListLayout(table, chosen ? [keyword(chosen), ...known] : known, context);
  const columns = assignColumns(layout, request, context);
  const forMap = request.coordinates === "if-sound" ? columns.axes : [];
  const fields = [columns.main ?? [], columns.others, forMap.length ? [] : columns.axes].flat();
  layout.noteUnused(context);

  const list = withNumbers(table, context, (numbers): List => {
    const records = readRecords(layout, columns, fields, forMap, numbers, context);
    const totals = totalsOf(table, columns, records, size !== undefined, context);
    for (const [k, { row, field }] of records.gaps) if (!totals.has(k)) numbers.read(row, field.column, field.quantity);
    const kept = <T>(values: T[]): T[] => (totals.size ? values.filter((_, k) => !totals.has(k)) : values);
    const byKey = (some: Field[]): Record<string, number[]> =>
      Object.fromEntries(some.map((field) => [field.key, kept(records.values.get(field) ?? [])]));

    const rows = kept(records.rows);
    const keys = [...columns.ids, ...columns.codes].map(
      (column, k) => new Key(kept(records.ids[k]), layout.isIndex(column) ? "" : layout.heading(column)),
    );
    const { name: column } = columns;
    const axes = byKey(columns.axes);
    return {
      table,
      count: rows.length,
      isSized: columns.main !== undefined,
      rows,
      names:
        column === undefined ? undefined : { values: kept(records.names), column, heading: layout.heading(column) },
      ids: keys.slice(0, columns.ids.length),
      codes: keys.slice(columns.ids.length),
      unused: layout.free().map((column) => keyword(layout.heading(column))),
      columns: { ...(size && { main: rows.map(() => 1) }), ...byKey([columns.main ?? [], columns.others].flat()) },
      axes: Object.values(axes).some((values) => values.includes(NaN)) ? {} : axes,
      raw: records.raw.map(kept),
    };
  });
  if (!list.count) throw cellError(table, layout.sample[0].number, 0, "the list holds only totals. Add its entries.");
  makeNamesUnique(list, !list.isSized && size?.option === "supplyColumn", context);
  const isMapped = Object.keys(list.axes).length > 0;
  addReading(context, table, describeColumns(layout, isMapped ? columns : { ...columns, axes: [] }, size));
  return list;
}

function readRecords(
  layout: ListLayout,
  columns: Columns,
  fields: Field[],
  forMap: Field[],
  numbers: NumberReader,
  context: Context,
): Records {
  const { table } = layout;
  const idColumns = [...columns.ids, ...columns.codes];
  const records: Records = {
    rows: [],
    names: [],
    ids: idColumns.map(() => []),
    values: new Map([...fields, ...forMap].map((field) => [field, []])),
    raw: columns.raw.map(() => []),
    gaps: new Map(),
  };
  const labelColumns = columns.name === undefined ? [] : [columns.name, ...columns.ids];
  const emptied = new Set<Field>();
  const read = (row: Row, field: Field): number => {
    const cell = row.cells[field.column];
    if (forMap.includes(field)) return coordinateForMap(cell, field);
    const { label, absent, isAnswer } = field.quantity;
    if (isAnswer) return Number(readAnswer(table, row, field.column));
    if (absent !== undefined && isMissing(cell)) {
      refuseMerged(table, row.number, field.column);
      if (!emptied.has(field)) context.notes.push(`${table.label}: an empty ${label} was read as ${absent}.`);
      emptied.add(field);
      return absent;
    }
    if (field === columns.main || !isMissing(cell) || records.gaps.size >= MAX_GAPS) {
      return numbers.read(row, field.column, field.quantity);
    }
    if (!records.gaps.has(records.rows.length)) records.gaps.set(records.rows.length, { row, field });
    return NaN;
  };

  for (const row of rowsFrom(table, layout.sample[0].number)) {
    checkWidth(table, row, layout.width);
    const labelColumn = labelColumns.find((column) => isTotal(row.cells[column]));
    if (labelColumn !== undefined) {
      skipTotal(table, row.number, labelColumn, cleanName(row.cells[labelColumn]), context);
      continue;
    }
    if (columns.name !== undefined) {
      refuseUncalculated(table, row, columns.name);
      const name = cleanName(row.cells[columns.name]);
      records.names.push(
        columns.surname === undefined ? name : cleanName(`${name} ${row.cells[columns.surname] ?? ""}`),
      );
    }
    idColumns.forEach((column, k) => records.ids[k].push(cleanName(row.cells[column])));
    columns.raw.forEach((column, k) => records.raw[k].push(row.cells[column] ?? ""));
    for (const [field, values] of records.values) values.push(read(row, field));
    records.rows.push(row.number);
  }
  return records;
}

/** Kept apart from the other numbers: a coordinate that only draws a map must neither fail nor set the decimal mark. */
function coordinateForMap(cell: Cell | undefined, { quantity: { min = -Infinity, max = Infinity } }: Field): number {
  const value = isMissing(cell) ? NaN : Number(String(cell).replace(",", "."));
  return Number.isFinite(value) && value >= min && value <= max ? value : NaN;
}

function totalsOf(
  table: Table,
  { main, name, ids }: Columns,
  records: Records,
  areSizes: boolean,
  context: Context,
): Set<number> {
  const sizes = main && records.values.get(main);
  if (!sizes || !areSizes || name === undefined) return new Set();
  const incomplete = new Set(records.gaps.keys());
  const labels = records.names.map((label, k) => {
    const id = ids.length ? records.ids[0][k] : undefined;
    if (!label || id === "") incomplete.add(k);
    return label || (id ?? "");
  });
  return findTotals(table, name, { rows: records.rows, labels, sizes, incomplete }, context);
}

/** An ID stands in for an empty name, and tells namesakes apart. Among single people, so does the row. */
function makeNamesUnique({ table, rows, names, ids }: List, arePeople: boolean, { notes }: Context): void {
  if (!names) return;
  const { values, column } = names;
  const id = ids.find((key) => key.heading && !key.values.includes("") && new Set(key.values).size === rows.length);
  const firsts = new Map<string, number>();
  const namesakes = new Set<number>();
  values.forEach((name, k) => {
    if (!name && !id) {
      refuseMerged(table, rows[k], column);
      throw cellError(
        table,
        rows[k],
        column,
        "the name is empty. Write it, or delete the row if it holds totals or units.",
      );
    }
    const key = withoutCase((values[k] ||= id?.values[k] ?? ""));
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, k);
    else if (id || arePeople) namesakes.add(first).add(k);
    else throw repeatedName(table, rows[k], column, name, rowName(table, rows[first]));
  });
  if (!namesakes.size) return;
  for (const k of namesakes) values[k] = `${values[k]} (${id?.values[k] ?? rowName(table, rows[k])})`;
  const shown = quoteSome(
    [...namesakes].map((k) => values[k]),
    4,
  );
  notes.push(
    `${table.label}: repeated names were told apart by their ${id ? "IDs" : "rows"}: ${shown}. Check that none is listed twice.`,
  );
}

/** Turns a list that runs across the page, as one row of numbers under an optional row of names, into rows. */
function upright(table: Table): Table {
  const head = headOf(table);
  const values = head[head.length - 1];
  const columns = filledColumns(values);
  const names = head.length === 2 ? head[0] : undefined;
  const isHeading = (cell: string | number): boolean =>
    isNumeric(cell) || [...NAME_WORDS, ...SIZE_WORDS].includes(keyword(cell));
  const across = head.length <= 2 && columns.length > 1 && columns.every((column) => isNumeric(values.cells[column]));
  if (!across || (names && (names.cells.some(isHeading) || names.cells.length !== values.cells.length))) return table;
  const rows = values.cells.slice(columns[0]).map((value, k) => ({
    number: k + 1,
    cells: names ? [names.cells[columns[0] + k], value] : [value],
  }));
  return { ...table, label: `${table.label} (turned so that its columns are rows)`, rows: () => rows };
}

/** For each member of `side`, its entry in the list, or -1. */
function entriesOf(
  { table, count, rows, names, ids }: List,
  side: Side,
  context: Context,
  mayLeaveOut: boolean,
): number[] {
  if (!names) {
    checkCount(table, count, "rows", side);
    return rows.map((_, k) => k);
  }
  const [{ values, match }] = [names, ...ids.filter((key) => key.heading)]
    .map(({ values, heading }) => ({ values, match: matchColumn(side, values, heading) }))
    .sort(
      (a, b) => b.match.fit - a.match.fit || +(a.match.key.kind === "position") - +(b.match.key.kind === "position"),
    );
  noteMatch(table, match, context);
  const rollCall = new RollCall(table, side);
  const entries: number[] = new Array<number>(side.count).fill(-1);
  values.forEach((name, k) => {
    const index = match.side.find(name);
    if (index < 0) throw match.side.unmatched(table, rows[k], names.column, name);
    rollCall.tick(index, rows[k], names.column, rowName(table, rows[k]));
    entries[index] = k;
  });
  if (!mayLeaveOut) rollCall.finish("row");
  return entries;
}

/** The list in the order of `side`. It may leave members out if `main` has a value for them. */
export function alignList(list: List, side: Side, context: Context, main?: ListColumn): List {
  const entries = entriesOf(list, side, context, main?.absent !== undefined);
  if (main && list.count < side.count) {
    context.notes.push(
      `${list.table.label} leaves out ${side.count - list.count} of ${side.count} ${side.noun}s: their ${main.label} is ${main.absent}.`,
    );
  }
  const align = <T>(values: T[]): T[] => entries.map((k) => values[k]);
  const alignAll = (columns: List["columns"]): Record<string, number[]> =>
    Object.fromEntries(
      Object.entries(columns).map(([key, values = []]) => [key, align(values).map((value) => value ?? main?.absent)]),
    );
  const { rows, columns, axes, raw } = list;
  return { ...list, rows: align(rows), columns: alignAll(columns), axes: alignAll(axes), raw: raw.map(align) };
}
