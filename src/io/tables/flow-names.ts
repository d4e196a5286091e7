// A table of flows comes without lists, so it must itself say who the groups and places are.
import { quote } from "../errors.js";
import { isValue } from "./numbers.js";
import { findEndColumns } from "./route-ends.js";
import { cleanName, withoutCase } from "./side.js";
import { type Cell, type Context, filledColumns, headOf, type Row, rowsFrom, type Table } from "./table.js";
import { isTotal } from "./totals.js";
import { keyword } from "./vocabulary.js";

export interface FlowNames {
  isMatrix: boolean;
  /** The names of the groups and of the places; their numbers, for a matrix without names. */
  sides: (string[] | number)[];
}

function distinctNames(cells: Iterable<Cell>): string[] {
  const names = new Map<string, string>();
  for (const cell of cells) {
    const name = cleanName(cell);
    if (name && !isTotal(name) && !names.has(withoutCase(name))) names.set(withoutCase(name), name);
  }
  return [...names.values()];
}

function cellsBelow(table: Table, header: Row, column: number): Set<Cell> {
  const cells = new Set<Cell>();
  for (const record of rowsFrom(table, header.number + 1)) cells.add(record.cells[column] ?? "");
  return cells;
}

function countRows(table: Table, first: number): number {
  let count = 0;
  for (const row of rowsFrom(table, first)) if (row) count++;
  return count;
}

/** Under unknown headings, the ends are the first two columns of text that repeat, as a matrix's labels never do. */
function repeatingColumns(table: Table, header: Row, last: Row): number[] {
  const texts = filledColumns(last).filter((column) => !isValue(last.cells[column]) && header.cells[column]);
  if (texts.length < 2 || header.cells.some(isValue)) return [];
  const records = countRows(table, header.number + 1);
  const isNames = (cells: Set<Cell>): boolean => cells.size < records && ![...cells].some(isValue);
  return texts.slice(0, 5).filter((column) => isNames(cellsBelow(table, header, column)));
}

/** A matrix has its header in the first of its widest rows. */
export function findFlowNames(table: Table, { notes }: Context): FlowNames {
  if (table.shape) return { isMatrix: true, sides: table.shape };
  const head = headOf(table);
  const asLong = (header: Row, ends: number[]): FlowNames => ({
    isMatrix: false,
    sides: ends.map((column) => distinctNames(cellsBelow(table, header, column))),
  });
  for (const header of head) {
    const ends = findEndColumns(header);
    if (ends) return asLong(header, ends);
  }

  const width = Math.max(...head.map(({ cells }) => cells.length));
  const header = head.find(({ cells }) => cells.length >= Math.max(2, width - 1));
  if (!header) return { isMatrix: true, sides: [0, 0] };
  const last = head[head.length - 1];
  const [from, to] = repeatingColumns(table, header, last);
  if (to !== undefined) {
    notes.push(
      `${table.label}: ${quote(header.cells[from])} was taken as the groups and ${quote(header.cells[to])} as the places, by their position. Head them "from" and "to" to be sure.`,
    );
    return asLong(header, [from, to]);
  }

  const [left] = filledColumns(last);
  if (header.cells.every(isValue) && keyword(header.cells[left]) !== "") {
    return { isMatrix: true, sides: [countRows(table, header.number), width - left] };
  }
  const across = header.cells.slice(header.cells.length < width ? left : left + 1);
  return { isMatrix: true, sides: [cellsBelow(table, header, left), across].map(distinctNames) };
}
