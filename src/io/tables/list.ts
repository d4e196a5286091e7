import { InvalidFileError, quote } from "../errors.js";
import { ListLayout, refuseFailedHeading } from "./list-layout.js";
import { isNumeric, type Quantity, withNumbers } from "./numbers.js";
import { checkCount, cleanName, isTotal, repeatedName, RollCall, type Side, skipTotal, withoutCase } from "./side.js";
import { cellError, checkWidth, type Context, filledColumns, headOf, rowsFrom, type Table } from "./table.js";
import { AXIS_WORDS, keyword, NAME_WORDS, SIZE_WORDS } from "./vocabulary.js";

export interface ListColumn extends Quantity {
  /** Its headings; the first is the one that messages suggest. */
  words: string[];
}

export interface ListRequest {
  /** The column that must be there. It may go without a known heading if no other column could be it. */
  main?: ListColumn & { chosen?: string; option?: InvalidFileError["option"] };
  optional?: Record<string, ListColumn>;
  coordinates?: boolean;
}

/** A table with one row for each group or place. */
export interface List {
  table: Table;
  count: number;
  names?: { values: string[]; rows: number[]; column: number; heading: string };
  /** By their key in the request: "main", an optional column's, or an axis. */
  columns: Record<string, number[] | undefined>;
}

const AXES: Record<string, ListColumn> = {
  latitude: { label: "latitude", min: -90, max: 90, words: AXIS_WORDS.latitude },
  longitude: { label: "longitude", min: -180, max: 360, words: AXIS_WORDS.longitude },
  x: { label: "x coordinate", words: AXIS_WORDS.x },
  y: { label: "y coordinate", words: AXIS_WORDS.y },
  z: { label: "z coordinate", words: AXIS_WORDS.z },
};

export function readList(source: Table, request: ListRequest, context: Context): List {
  const table = request.main ? upright(source) : source;
  const { main, optional = {} } = request;
  const known = [main, ...Object.values(optional)].flatMap((column) => column?.words ?? []);
  const layout = new ListLayout(table, main?.chosen ? [keyword(main.chosen), ...known] : known, context);
  const { fields, nameColumn } = assignColumns(layout, request);
  layout.noteUnused(context);

  return withNumbers(table, context, (numbers) => {
    const values = fields.map((): number[] => []);
    const names: string[] = [];
    const rows: number[] = [];
    const firstRow = new Map<string, number>();
    const mainAt = fields.findIndex(({ key }) => key === "main");
    let sum = 0;
    for (const row of rowsFrom(table, layout.sample[0].number)) {
      checkWidth(table, row, layout.width);
      if (nameColumn !== undefined) {
        const name = cleanName(row.cells[nameColumn]);
        const addsUp = (): boolean =>
          Math.abs(numbers.read(row, fields[mainAt].column, fields[mainAt].quantity) - sum) <= 1e-6 * sum;
        if (isTotal(name) || (mainAt >= 0 && /\btotal/i.test(name) && addsUp())) {
          skipTotal(table, row.number, nameColumn, name, context);
          continue;
        }
        if (!name) {
          throw cellError(
            table,
            row.number,
            nameColumn,
            "the name is empty. Write it, or delete the row if it holds totals or units.",
          );
        }
        const key = withoutCase(name);
        if (firstRow.has(key)) throw repeatedName(table, row.number, nameColumn, name, `row ${firstRow.get(key)}`);
        firstRow.set(key, row.number);
        names.push(name);
      }
      fields.forEach(({ column, quantity }, k) => values[k].push(numbers.read(row, column, quantity)));
      if (mainAt >= 0) sum += values[mainAt][rows.length];
      rows.push(row.number);
    }
    return {
      table,
      count: rows.length,
      names:
        nameColumn === undefined
          ? undefined
          : { values: names, rows, column: nameColumn, heading: keyword(layout.heading(nameColumn)) },
      columns: Object.fromEntries(fields.map(({ key }, k) => [key, values[k]])),
    };
  });
}

interface Field {
  key: string;
  column: number;
  quantity: Quantity;
}

function assignColumns(layout: ListLayout, request: ListRequest): { fields: Field[]; nameColumn?: number } {
  const { main, optional, coordinates } = request;
  const fields: Field[] = [];
  let mainColumn = main && headedColumn(layout, main);
  for (const [key, quantity] of Object.entries({ ...optional, ...(coordinates && AXES) })) {
    const column = layout.take(quantity.words);
    if (column !== undefined) fields.push({ key, column, quantity });
  }
  let nameColumn = layout.take(NAME_WORDS);
  if (main) {
    const axes = layout.under(Object.values(AXIS_WORDS).flat());
    const numeric = layout.free("numbers").filter((column) => !axes.includes(column));
    const sized = layout.under(SIZE_WORDS);
    mainColumn ??= layout.only(sized.length ? sized : numeric, main.label, main.words[0], main.option);
    refuseFailedHeading(layout, mainColumn);
    fields.push({ key: "main", column: mainColumn, quantity: main });
  }
  if (nameColumn === undefined) {
    nameColumn = layout.free("text").at(0) ?? layout.free().find((column) => fields.every((f) => column < f.column));
    if (nameColumn !== undefined) layout.claim(nameColumn);
  }
  return { fields, nameColumn };
}

function headedColumn(
  layout: ListLayout,
  { chosen, words, option }: Required<ListRequest>["main"],
): number | undefined {
  const column = layout.take(chosen === undefined ? words : [keyword(chosen)]);
  if (column !== undefined || chosen === undefined) return column;
  throw new InvalidFileError(
    `${layout.table.label}: no column is headed ${quote(chosen)}. Choose among ${layout.describe(layout.free())}.`,
    option,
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

/** The list's columns in the order of `side`. */
export function alignList({ table, count, names, columns }: List, side: Side): List["columns"] {
  if (!names) {
    checkCount(table, count, "rows", side);
    return columns;
  }
  const rollCall = new RollCall(table, side);
  const position: number[] = new Array<number>(side.count);
  names.values.forEach((name, k) => {
    const index = side.find(name);
    if (index < 0) throw side.unmatched(table, names.rows[k], names.column, name);
    rollCall.tick(index, names.rows[k], names.column, `row ${names.rows[k]}`);
    position[index] = k;
  });
  rollCall.finish("row");
  return Object.fromEntries(
    Object.entries(columns).map(([key, values]) => [key, values && position.map((k) => values[k])]),
  );
}
