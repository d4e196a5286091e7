// The rules that name places or routes, and hold no numbers.
import type { Routes } from "../../index.js";
import { InvalidFileError, quote } from "../errors.js";
import { Heading } from "./headings.js";
import { matchColumn, noteMatch } from "./keys.js";
import { RouteRows } from "./long.js";
import { findPairLayout } from "./route-ends.js";
import type { Side, Sides } from "./side.js";
import { addReading, type Cell, columnLetters, type Context, filledColumns, headOf, noteTitleRows } from "./table.js";
import { type Row, rowsFrom, type Table } from "./table.js";
import { keyword, NAME_WORDS, ROLE_WORDS } from "./vocabulary.js";
import { answerIn, readAnswer } from "./yes-no.js";

const ALLOWED_WORDS = ["allowed", "permitido", "permitida"];

/** Each row forbids its route, unless a column "forbidden" or "allowed" says otherwise. */
export function readForbidden(table: Table, context: Context & Sides): Routes {
  const ends = findPairLayout(table, context);
  if (!ends) {
    throw new InvalidFileError(
      `${table.label}: a table of forbidden routes needs two columns, headed "from" and "to".`,
    );
  }
  const routes = { from: [] as number[], to: [] as number[] };
  if (ends.header !== "none" && rowsFrom(table, ends.header.number + 1).next().done) {
    addReading(context, table, ["no forbidden routes"]);
    return routes;
  }
  const rows = new RouteRows(table, ends, context);
  const forbids = rows.layout.take(ROLE_WORDS.forbidden);
  const column = forbids ?? rows.layout.take(ALLOWED_WORDS);
  rows.report(column === undefined ? [] : [["forbidden or not", column]]);
  rows.read((row, group, place) => {
    if (column !== undefined && readAnswer(table, row, column) !== (column === forbids)) return;
    routes.from.push(group);
    routes.to.push(place);
  });
  return routes;
}

/** The places that a table names, or those of them that it marks with a yes. */
export function readMustOpen(table: Table, places: Side, context: Context): number[] {
  const head = headOf(table);
  const all = [...table.rows()];
  const first = head.findIndex(({ cells }) => cells.some((cell) => places.isKnownAs(cell)));
  const isHeading = (cell: Cell): boolean =>
    [...NAME_WORDS, ...ROLE_WORDS.mustOpen, ...ROLE_WORDS.demand].includes(keyword(cell)) || new Heading(cell).isKnown;
  const at = head.slice(0, first < 0 ? 1 : first).findLastIndex(({ cells }) => cells.some(isHeading));
  const header: Row | undefined = head[at];
  if (header) noteTitleRows(table, head, header, context);
  let rows = all.slice(at + 1);
  // One row of names is a list that runs across the page.
  if (!header && rows.length === 1 && rows[0].cells.every((cell) => answerIn(cell) === undefined)) {
    rows = rows[0].cells.map((cell) => ({ number: rows[0].number, cells: [cell] }));
  }
  if (!rows.length) return [];

  const cellsOf = (column: number): Cell[] => rows.map(({ cells }) => cells[column] ?? "");
  const columns = [
    ...new Set(
      [header ?? [], rows]
        .flat()
        .slice(0, head.length + 1)
        .flatMap(filledColumns),
    ),
  ].sort((a, b) => a - b);
  const headed = columns.find((column) => ROLE_WORDS.mustOpen.includes(keyword(header?.cells[column])));
  const marks = headed !== undefined && columns.length > 1 ? headed : undefined;
  const [match] = columns
    .filter((column) => column !== marks)
    .map((column) => ({ column, ...matchColumn(places, cellsOf(column), header?.cells[column]) }))
    .sort((a, b) => b.key.hits(cellsOf(b.column)) - a.key.hits(cellsOf(a.column)));
  noteMatch(table, match, context);
  const holdsAnswers = (column: number): boolean => {
    const cells = cellsOf(column).filter((cell) => cell !== "");
    return cells.length > 0 && cells.filter((cell) => answerIn(cell) !== undefined).length >= cells.length / 2;
  };
  const answers = columns.filter((column) => column !== match.column && holdsAnswers(column));
  if (marks === undefined && answers.length > 1) {
    throw new InvalidFileError(
      `${table.label}: several columns hold yes or no. Put the heading "must open" over the right one.`,
    );
  }
  const answer = marks ?? answers.at(0);
  const title = (column: number): string =>
    header?.cells[column] ? quote(header.cells[column]) : `column ${columnLetters(column)}`;
  addReading(context, table, [
    `places that must open from ${title(match.column)}${answer === undefined ? "" : ` where ${title(answer)} says yes`}`,
  ]);

  const open = rows.flatMap((row) => {
    const place = match.side.find(row.cells[match.column]);
    if (place < 0) throw match.side.unmatched(table, row.number, match.column, row.cells[match.column]);
    return answer === undefined || readAnswer(table, row, answer) ? place : [];
  });
  return [...new Set(open)];
}

/** Places by name or ID. An entry that is no place's name may be several, with commas between. */
export function findPlaces(entries: readonly string[], places: Side): number[] {
  const find = (name: string): number =>
    [...places.keys, ...places.ids].map((key) => key.find(name)).find((k) => k >= 0) ?? -1;
  const names = entries.flatMap((entry) => (find(entry) < 0 ? entry.split(",").filter((name) => name.trim()) : entry));
  const stranger = names.find((name) => find(name) < 0);
  if (stranger !== undefined)
    throw new InvalidFileError(`Among the places that must open, ${places.describeStranger(stranger)}`);
  return [...new Set(names.map(find))];
}
