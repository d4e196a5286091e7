import { InvalidFileError } from "../errors.js";
import { Heading } from "./headings.js";
import { asRenamedByR, noteMatch, positionKeys, SMALL_NUMBER } from "./keys.js";
import { isMissing, isNumeric, isValue } from "./numbers.js";
import type { RouteContext } from "./route-cell.js";
import { checkCount, cleanName, type Key, repeatedName, RollCall, type Side, type Sides, withoutCase } from "./side.js";
import { columnLetters, filledColumns, headOf, noteTitleRows } from "./table.js";
import type { Cell, Context, Row, Table } from "./table.js";
import { isTotal, skipTotal } from "./totals.js";

export interface MatrixLayout {
  header?: Row;
  firstRow: number;
  /** The side that the rows stand for: the groups, unless the matrix is transposed. */
  down: Side;
  across: Side;
  labelColumn?: number;
  /** The table's column for each member of `across`. */
  columns: number[];
  /** Headed columns that match no name. They hold remarks, or belong to members that were deleted from the list. */
  foreign: number[];
  /** The header's labels, if `across` has no names of its own. */
  newNames: string[];
  width: number;
  /** The labels would also fit with rows and columns exchanged, and the corner cell does not say which is meant. */
  fitsEitherWay?: boolean;
}

/** Labels that become the names of a side that was listed without any. */
export class NewNames {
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

export function findMatrixLayout(table: Table, context: RouteContext): MatrixLayout {
  const { groups, places } = context;
  if (table.shape) {
    if (table.shape.every((count) => count === groups.count + places.count)) {
      throw new InvalidFileError(
        `${table.label}: it has a row and a column for all ${table.shape[0]} points, and does not say which are the groups. Request the groups as sources and the places as destinations.`,
      );
    }
    checkCount(table, table.shape[0], "rows", groups);
    checkCount(table, table.shape[1], "columns", places);
  }
  const head = headOf(table);
  const found = table.shape ? undefined : findHeader(head, context);
  const top = found ?? firstNumbers(head, context) ?? head[0];
  const sample = head.slice(head.indexOf(top) + (found ? 1 : 0));
  if (found && sample.length > 1 && namesIndex(sample[0], context)) sample.shift();
  if (!sample.length) {
    throw new InvalidFileError(`${table.label}: there is a header but no data below it. Export the file again.`);
  }
  noteTitleRows(table, head, top, context);

  // R leaves out the corner cell, so its header is one cell short.
  const cornerless = found?.cells.length === places.count && matches(found, places) === places.count;
  const shifted =
    cornerless && sample.every((row) => row.cells.length > places.count && groups.find(row.cells[0]) >= 0);
  const header = shifted ? { ...found, cells: ["", ...found.cells] } : found;

  const labelled = header ? orientation(header, sample, context) : 1;
  const corner = header && !labelled ? cornerOrientation(header.cells[leftmost(sample)]) : 0;
  const transposed = (labelled || corner) < 0;
  const [down, across] = transposed ? [places, groups] : [groups, places];
  const labelColumn = table.shape ? undefined : findLabelColumn(header, sample, down, across);
  const base = { header, firstRow: sample[0].number, down, across, labelColumn, fitsEitherWay: !labelled && !corner };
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

/** A number, or an amount or a duration that is no label: places can be times of day. */
function valueTest(rows: Row[], { groups, places }: Sides): (cell: Cell | undefined) => boolean {
  const isDressed = (cell: Cell | undefined): boolean =>
    !isNumeric(cell) && isValue(cell) && groups.find(cell) < 0 && places.find(cell) < 0;
  const isHeaderOnly = rows.length > 1 && !rows.slice(1).some(({ cells }) => cells.slice(0, 50).some(isDressed));
  return (cell) => isNumeric(cell) || (isDressed(cell) && !(isHeaderOnly && String(cell).includes(":")));
}

function firstNumbers(head: Row[], context: RouteContext): Row | undefined {
  const { groups, places } = context;
  const isEntry = valueTest(head, context);
  const enough = Math.min(groups.count, places.count, 2);
  return head.find(
    (row) =>
      (row.cells.some(isEntry) && filledColumns(row).length >= enough) ||
      row.cells.every((cell) => isMissing(cell) || isEntry(cell)),
  );
}

/** The first row that names the most places (or groups), or else one that has the shape of a header. */
function findHeader(head: Row[], context: RouteContext): Row | undefined {
  const { groups, places } = context;
  const left = leftmost(head);
  const isEntry = valueTest(head, context);
  const scores = head.map((row) => {
    const cells = row.cells.slice(left);
    // Names can be numbers, so a row of data can match them by chance.
    const isBare =
      cells.every((cell) => isEntry(cell) || (cell !== "" && isMissing(cell) && places.find(cell) < 0)) &&
      cells.length <= places.count;
    const isLabelled = cells.some(isEntry) && groups.find(cells[0]) >= 0;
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

/** pandas may put the name of the rows' labels on a line of its own. */
function namesIndex(row: Row, { groups, places }: Sides): boolean {
  const [cell] = row.cells;
  return (
    row.cells.length === 1 && !groups.isKnownAs(cell) && !places.isKnownAs(cell) && new Heading(cell).end !== undefined
  );
}

/** By the labels: positive if rows are groups, negative if they are places, and 0 if both fit. */
function orientation(header: Row, sample: Row[], { groups, places }: RouteContext): number {
  const asPlaces = matches(header, places);
  const asGroups = matches(header, groups);
  const labelled = (side: Side): number => sample.filter((row) => side.find(row.cells[leftmost(sample)]) >= 0).length;
  if (!asGroups) return 1;
  return asPlaces - asGroups || labelled(groups) - labelled(places) || Number(groups.count !== places.count);
}

/** A corner such as "to \ from" names the rows first. A lone "to" may head either the rows or the columns. */
function cornerOrientation(corner: Cell | undefined): number {
  const [rows, columns = 0] = String(corner ?? "")
    .split(/[\\/]/, 2)
    .map((part) => new Heading(part).leaning);
  return rows > 0 || columns > 0 ? rows : 0;
}

function findLabelColumn(header: Row | undefined, sample: Row[], down: Side, across: Side): number | undefined {
  const first = leftmost(sample);
  const isEntry = valueTest(sample, { groups: down, places: across });
  const isText = (column: number): boolean =>
    sample.filter((row) => !isMissing(row.cells[column]) && !isEntry(row.cells[column])).length > sample.length / 2;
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
): Pick<MatrixLayout, "columns" | "foreign" | "newNames" | "width"> {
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
  return { columns, foreign, newNames: labels.names, width: Math.max(header.cells.length, (labelColumn ?? 0) + 1) };
}

/**
 * `side` as the labels of a matrix refer to it: by name, by a column of IDs, or by the numbers that pandas and R give
 * to unnamed rows and columns.
 */
export function labelledBy(table: Table, side: Side, context: Context): Side {
  if (!side.names || table.shape) return side;
  const head = headOf(table);
  const left = leftmost(head);
  const firstData = head.findIndex((row) => row.cells.slice(left + 1).some(isValue));
  const tops = head.slice(0, firstData + 1).map((row) => row.cells);
  const lefts = [left, left + 1].map((column) => head.map((row) => row.cells[column] ?? ""));
  const hits = (key: Key): number => Math.max(...[...tops, ...lefts].map((cells) => key.hits(cells)));
  const [names] = side.keys;
  const byName = hits(names);
  if (byName === side.count) return side;

  const renamed = [names, ...side.ids]
    .map(asRenamedByR)
    .find((key) => tops.some((cells) => key.hits(cells) === side.count));
  if (byName && !names.isNumeric && !renamed) return side;
  const corner = tops.at(-1)?.[left] === "" || tops.at(-2)?.[left] === "";
  const ids = [...side.ids, ...side.codes.filter((key) => !key.values.some((value) => SMALL_NUMBER.test(value)))];
  const id = ids.find((key) => hits(key) > byName && ids.every((other) => hits(other) <= hits(key)));
  const labels = side.noun === "place" ? head[0].cells.slice(1) : lefts[0].slice(1);
  const isCounted = (key: Key): boolean =>
    labels.length === (side.noun === "place" ? side.count : Math.min(side.count, head.length - 1)) &&
    labels.every((cell, k) => String(cell) === key.values[k]);
  const position = corner && !byName ? positionKeys(side).find(isCounted) : undefined;
  const key = (id && hits(id) >= Math.min(side.count, head.length - 1) ? id : undefined) ?? renamed ?? position ?? id;
  if (!key) return side;
  noteMatch(table, { side, key }, context);
  // Where groups and places share their names, the rows keep the spelling that the columns lost.
  return key === renamed
    ? side.foundBy(key, names, ...side.ids.filter(({ heading }) => heading === key.heading))
    : side.foundBy(key);
}
