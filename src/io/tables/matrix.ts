import { InvalidFileError } from "../errors.js";
import { isNumeric, withNumbers } from "./numbers.js";
import { allocateMatrix, type RouteContext, routeCellReader } from "./route-cell.js";
import { checkCount, cleanName, isTotal, repeatedName, RollCall, type Side, skipTotal, withoutCase } from "./side.js";
import { checkWidth, columnLetters, filledColumns, headOf, noteTitleRows, rowsFrom } from "./table.js";
import type { Row, Table } from "./table.js";
import type { RouteField } from "./vocabulary.js";

interface Layout {
  header?: Row;
  firstRow: number;
  /** The side that the rows stand for: the groups, unless the matrix is transposed. */
  down: Side;
  across: Side;
  labelColumn?: number;
  /** The table's column for each member of `across`. */
  columns: number[];
  /** Headed columns that match no name. They may hold remarks, but no numbers. */
  foreign: number[];
  /** The header's labels, if `across` has no names of its own. */
  newNames: string[];
  width: number;
}

/** A matrix with or without labels, as a row-major array in the order of the groups and places. */
export function readMatrix(table: Table, field: RouteField, context: RouteContext): Float64Array {
  const layout = findLayout(table, context);
  const { header, down, across, labelColumn, columns, foreign } = layout;
  const transposed = down !== context.groups;
  const values = allocateMatrix(context, table.label);

  const labels = withNumbers(table, context, (numbers) => {
    const read = routeCellReader(table, field, numbers, context);
    const rollCall = new RollCall(table, down);
    const labels = new NewNames(table);
    let count = 0;
    for (const row of rowsFrom(table, layout.firstRow)) {
      let index = count;
      if (labelColumn !== undefined) {
        const label = row.cells[labelColumn] ?? "";
        const found = down.find(label);
        if (found < 0 && isTotal(label)) {
          skipTotal(table, row.number, labelColumn, label, context);
          continue;
        }
        if (label === "" || (down.names && found < 0)) throw down.unmatched(table, row.number, labelColumn, label);
        if (down.names) rollCall.tick((index = found), row.number, labelColumn, `row ${row.number}`);
        else labels.add(label, row.number, labelColumn, `row ${row.number}`);
      }
      checkWidth(table, row, layout.width);
      const stray = foreign.find((column) => isNumeric(row.cells[column]));
      if (header && stray !== undefined) throw across.unmatched(table, header.number, stray, header.cells[stray]);
      count++;
      if (index >= down.count) continue;
      for (let k = 0; k < columns.length; k++) {
        if (transposed) values[k * down.count + index] = read(row, columns[k], k, index);
        else values[index * columns.length + k] = read(row, columns[k], index, k);
      }
    }
    if (labelColumn !== undefined && down.names) rollCall.finish("row");
    else checkCount(table, count, "rows", down);
    return labels;
  });

  const byPosition = [
    ...((labelColumn === undefined) === Boolean(down.names) ? [down] : []),
    ...((header === undefined) === Boolean(across.names) ? [across] : []),
  ];
  if (byPosition.length) {
    const order = byPosition.map((side) => `the ${side.noun}s of ${side.source}`).join(" and ");
    context.notes.push(`${table.label} was matched to ${order} by position, for want of names.`);
  }
  if (labels.names.length) down.adopt(labels.names);
  if (layout.newNames.length) across.adopt(layout.newNames);
  return values;
}

/** Labels that become the names of a side that was listed without any. */
class NewNames {
  readonly names: string[] = [];
  private readonly seenAt = new Map<string, string>();

  constructor(private readonly table: Table) {}

  add(label: string | number, row: number, column: number, position: string): void {
    const name = cleanName(label);
    const first = this.seenAt.get(withoutCase(name));
    if (first) throw repeatedName(this.table, row, column, name, first);
    this.seenAt.set(withoutCase(name), position);
    this.names.push(name);
  }
}

function findLayout(table: Table, context: RouteContext): Layout {
  const { groups, places } = context;
  const head = headOf(table);
  const found = findHeader(head, context);
  const top = found ?? firstNumbers(head, context) ?? head[0];
  const sample = head.slice(head.indexOf(top) + (found ? 1 : 0));
  if (!sample.length) {
    throw new InvalidFileError(`${table.label}: there is a header but no data below it. Export the file again.`);
  }
  noteTitleRows(table, head, top, context);

  // R leaves out the corner cell, so its header is one cell short.
  const cornerless = found?.cells.length === places.count && matches(found, places) === places.count;
  const shifted =
    cornerless && sample.every((row) => row.cells.length > places.count && groups.find(row.cells[0]) >= 0);
  const header = shifted ? { ...found, cells: ["", ...found.cells] } : found;

  const transposed = header !== undefined && isTransposed(header, sample, context);
  const [down, across] = transposed ? [places, groups] : [groups, places];
  const labelColumn = findLabelColumn(header, sample, down, across);
  const base = { header, firstRow: sample[0].number, down, across, labelColumn };
  if (header) return { ...base, ...matchColumns(table, header, across, labelColumn, context) };

  const start = labelColumn === undefined ? leftmost(sample) : labelColumn + 1;
  const width = Math.max(...sample.map((row) => row.cells.length));
  if (width - start < across.count || top.cells.length - start > across.count) {
    checkCount(table, top.cells.length - start, "columns", across);
  }
  const columns = Array.from({ length: across.count }, (_, k) => start + k);
  return { ...base, columns, foreign: [], newNames: [], width: start + across.count };
}

function leftmost(rows: Row[]): number {
  return Math.min(...rows.map((row) => row.cells.findIndex((cell) => cell !== "")));
}

/** How many different members of `side` a row names. */
function matches(row: Row, side: Side): number {
  return side.names ? new Set(row.cells.map((cell) => side.find(cell)).filter((index) => index >= 0)).size : 0;
}

function firstNumbers(head: Row[], { groups, places }: RouteContext): Row | undefined {
  const enough = Math.min(groups.count, places.count, 2);
  return head.find(
    (row) =>
      (row.cells.some(isNumeric) && filledColumns(row).length >= enough) ||
      row.cells.every((cell) => cell === "" || isNumeric(cell)),
  );
}

/** The first row that names the most places (or groups), or else one that has the shape of a header. */
function findHeader(head: Row[], context: RouteContext): Row | undefined {
  const { groups, places } = context;
  const left = leftmost(head);
  const scores = head.map((row) => {
    const cells = row.cells.slice(left);
    // Names can be numbers, so a row of data can match them by chance.
    const isBare = cells.every(isNumeric) && cells.length <= places.count;
    const isLabelled = cells.some(isNumeric) && groups.find(cells[0]) >= 0;
    const named = Math.max(matches(row, places), matches(row, groups));
    return isBare || isLabelled || named < (filledColumns(row).length - 1) / 2 ? 0 : named;
  });
  const best = Math.max(...scores);
  if (best > 0) return head[scores.indexOf(best)];

  const numbers = firstNumbers(head, context);
  if (!numbers) return undefined;
  const above = head[head.indexOf(numbers) - 1];
  if (above?.cells.length >= numbers.cells.length && filledColumns(above).length >= Math.min(places.count, 2)) {
    return above;
  }
  const hasCorner = numbers.cells.length - left === places.count + 1 && !isNumeric(numbers.cells[left]);
  const isExtraRow = head.length - head.indexOf(numbers) === groups.count + 1;
  return hasCorner && (numbers.cells[left] === "" || (isExtraRow && !groups.names)) ? numbers : undefined;
}

/** Where groups and places share their names, rows are groups. */
function isTransposed(header: Row, sample: Row[], { groups, places }: RouteContext): boolean {
  const asPlaces = matches(header, places);
  const asGroups = matches(header, groups);
  const labelled = (side: Side): number => sample.filter((row) => side.find(row.cells[leftmost(sample)]) >= 0).length;
  return asGroups > asPlaces || (asGroups > 0 && asGroups === asPlaces && labelled(places) > labelled(groups));
}

function findLabelColumn(header: Row | undefined, sample: Row[], down: Side, across: Side): number | undefined {
  const first = leftmost(sample);
  const isText = (column: number): boolean =>
    sample.filter((row) => (row.cells[column] ?? "") !== "" && !isNumeric(row.cells[column])).length >
    sample.length / 2;
  const hasNames = (column: number): boolean => sample.some((row) => down.find(row.cells[column]) >= 0);
  if (!header) {
    const allNames = down.names && sample.every((row) => down.find(row.cells[first]) >= 0);
    return isText(first) || (allNames && sample[0].cells.length - first === across.count + 1) ? first : undefined;
  }
  const width = Math.max(header.cells.length, sample[0].cells.length);
  const spare = across.names
    ? Array.from({ length: width - first }, (_, k) => first + k).filter((k) => across.find(header.cells[k]) < 0)
    : [first];
  const isExtra = width - first > across.count;
  return (
    spare.find((column) => isText(column) && hasNames(column)) ??
    spare.find((column) => down.names && sample.every((row) => down.find(row.cells[column]) >= 0) && isExtra) ??
    (isText(first) || (isExtra && spare[0] === first) ? first : spare.find(isText))
  );
}

function matchColumns(
  table: Table,
  header: Row,
  across: Side,
  labelColumn: number | undefined,
  context: RouteContext,
): Pick<Layout, "columns" | "foreign" | "newNames" | "width"> {
  const rollCall = new RollCall(table, across);
  const labels = new NewNames(table);
  const columns: number[] = [];
  const foreign: number[] = [];
  let matched = 0;
  header.cells.forEach((cell, column) => {
    if (column === labelColumn) return;
    const position = `column ${columnLetters(column)}`;
    const index = across.names ? across.find(cell) : -1;
    if (index >= 0) {
      rollCall.tick(index, header.number, column, position);
      columns[index] = column;
      matched++;
    } else if (isTotal(cell)) skipTotal(table, header.number, column, cell, context);
    else if (across.names || cell === "") foreign.push(column);
    else {
      labels.add(cell, header.number, column, position);
      columns.push(column);
    }
  });

  const unknown = foreign.filter((column) => header.cells[column] !== "");
  if (!across.names) {
    checkCount(table, columns.length, "columns", across);
  } else if (matched < across.count) {
    if (unknown.length) throw across.unmatched(table, header.number, unknown[0], header.cells[unknown[0]]);
    rollCall.finish("column");
  }
  if (unknown.length) context.notes.push(`${table.label}: unused columns: ${unknown.map(columnLetters).join(", ")}.`);
  return { columns, foreign, newNames: labels.names, width: Math.max(header.cells.length, (labelColumn ?? 0) + 1) };
}
