import { InvalidFileError } from "../errors.js";
import type { ReadOptions, TableRole } from "../types.js";

/** Trimmed text, or a number that a workbook stores as one. An empty cell is "". */
export type Cell = string | number;

export interface Row {
  /** Counted from 1, as a spreadsheet shows it. */
  number: number;
  /** Up to the last cell that is not empty. */
  cells: Cell[];
}

export interface Table {
  /** The file, and the sheet if there is one. */
  label: string;
  delimiter?: string;
  /** For a table made from JSON records: what one is called, such as "feature". Row 0 is then the header. */
  record?: string;
  /** Its records are lines or areas, which have no one position. */
  hasShapes?: boolean;
  /** The numbers of rows and columns, for a matrix that is known to have no labels. */
  shape?: [rows: number, columns: number];
  /** The first cell of the merged range that covers this one, if it holds anything. */
  mergedWith?(row: number, column: number): { address: string; value: Cell } | undefined;
  /** The rows that are not blank. Each call starts again from the top. */
  rows(): Iterable<Row>;
}

export type Tables = Partial<Record<TableRole, Table>>;

/** What all readers of one problem share. */
export interface Context {
  options: ReadOptions;
  notes: string[];
  readings: string[];
}

/** Records what was read from `table`, as in `size from "students"`. */
export function addReading({ readings }: Context, table: Table, parts: string[]): void {
  readings.push(`${table.label}: ${parts.join(", ")}`);
}

/** The rows in which a header is looked for. */
const HEAD_ROWS = 40;

/** Trims `cells` in place. A blank row gives nothing. */
export function toRow(number: number, cells: Cell[]): Row | undefined {
  let length = 0;
  for (let k = 0; k < cells.length; k++) {
    const cell = cells[k];
    if (typeof cell === "string") cells[k] = cell.trim();
    if (cells[k] !== "") length = k + 1;
  }
  cells.length = length;
  return length ? { number, cells } : undefined;
}

export function headOf(table: Table): Row[] {
  const head: Row[] = [];
  for (const row of table.rows()) if (head.push(row) === HEAD_ROWS) break;
  if (!head.length) throw new InvalidFileError(`${table.label}: the file is empty. Export it again.`);
  return head;
}

export function* rowsFrom(table: Table, first: number): Generator<Row> {
  for (const row of table.rows()) if (row.number >= first) yield row;
}

/** The columns in which `row` has something. */
export function filledColumns(row: Row): number[] {
  return row.cells.flatMap((cell, column) => (cell === "" ? [] : column));
}

/** A column's letters, as a spreadsheet shows them. */
export function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

export function cellError(
  table: Table,
  row: number,
  column: number,
  message: string,
  option?: InvalidFileError["option"],
): InvalidFileError {
  const where = table.record ? rowName(table, row) : `row ${row}, column ${columnLetters(column)}`;
  return new InvalidFileError(`${table.label}, ${where}: ${message}`, option);
}

export function rowName(table: Table, row: number): string {
  return `${table.record ?? "row"} ${row}`;
}

/** What a workbook's reader puts in place of a formula that has no result. */
export const UNCALCULATED = "#formula without a saved result";

export function refuseUncalculated(table: Table, { number, cells }: Row, column: number): void {
  if (cells[column] !== UNCALCULATED) return;
  const message =
    "this is a formula without a saved result. Open the workbook in a spreadsheet, recalculate it and save it.";
  throw cellError(table, number, column, message);
}

/** A merged number could belong to each of its cells or be shared among them. */
export function refuseMerged(table: Table, row: number, column: number): void {
  const merged = table.mergedWith?.(row, column);
  if (!merged) return;
  const message = `this cell is merged with ${merged.address}. Unmerge them, and give each cell its own value.`;
  throw cellError(table, row, column, message);
}

/** A cell past the last column most often means that a comma inside a number or a name split it. */
export function checkWidth(table: Table, row: Row, width: number): void {
  if (row.cells.length <= width) return;
  const remedy =
    table.delimiter === ","
      ? "If a number or a name holds a comma, put it in quotes; otherwise delete the cell or give its column a heading."
      : "Delete the cell, or give its column a heading.";
  throw cellError(table, row.number, row.cells.length - 1, `this cell lies outside the table's columns. ${remedy}`);
}

export function noteTitleRows(table: Table, head: Row[], top: Row, { notes }: Context): void {
  if (head[0].number < top.number)
    notes.push(`${table.label}: the table starts at row ${top.number}; rows above it were skipped.`);
}
