// Recognises a long table, and finds the columns that name each route's group and place.
import { quote } from "../errors.js";
import { Heading } from "./headings.js";
import { type Match, matchColumn } from "./keys.js";
import { isNumeric, isValue } from "./numbers.js";
import type { Side, Sides } from "./side.js";
import { type Cell, columnLetters, filledColumns, headOf, type Row, rowsFrom, type Table } from "./table.js";
import { GROUP_WORDS, keyword, PLACE_WORDS } from "./vocabulary.js";

export interface End extends Match {
  column: number;
  /** The name within a cell that holds both ends. */
  part?: (cell: Cell) => Cell;
}

export interface LongLayout {
  header: Row | "none";
  from: End;
  to: End;
  /** What was guessed about the direction. */
  doubt?: string;
}

const WIDEST = 200;

/** The different values in the columns of a table's records. */
class Survey {
  private readonly sample: Row[];
  private readonly complete = new Map<number, Cell[]>();

  constructor(
    private readonly table: Table,
    head: Row[],
    readonly header: Row | "none",
    private readonly sides: Sides,
  ) {
    this.sample = head.filter((row) => header === "none" || row.number > header.number);
  }

  heading(column: number): Cell {
    return this.header === "none" ? "" : (this.header.cells[column] ?? "");
  }

  title(column: number): string {
    const heading = this.heading(column);
    return heading === "" ? `column ${columnLetters(column)}` : quote(heading);
  }

  /** Names that the first rows confirm need no pass over the table. Numbers do, as they can match by chance. */
  match(column: number, side: Side, readsAll = false): End {
    const sampled = [...new Set(this.sample.map((row) => row.cells[column] ?? ""))].filter((cell) => cell !== "");
    const isPlain = sampled.every((cell) => side.find(cell) >= 0 && !(side.ids.length && isNumeric(cell)));
    return { ...matchColumn(side, isPlain && !readsAll ? sampled : this.values(column), this.heading(column)), column };
  }

  values(column: number): Cell[] {
    let values = this.complete.get(column);
    if (values) return values;
    const { groups, places } = this.sides;
    const enough = 4 * (groups.count + places.count) + 100;
    const found = new Set<Cell>();
    for (const row of rowsFrom(this.table, this.sample[0]?.number ?? Infinity)) {
      if ((row.cells[column] ?? "") !== "" && found.add(row.cells[column]).size > enough) break;
    }
    this.complete.set(column, (values = [...found]));
    return values;
  }
}

/** How well a column fits. Position fits any numbering, so it counts for less than a real match. */
const merit = ({ fit, key }: Match): number => (key.kind === "position" ? 0.4 : fit);

/** Recognises a long table by its headings, or else by a first record that names both a group and a place. */
export function findLongLayout(table: Table, sides: Sides): LongLayout | undefined {
  if (table.shape) return undefined;
  const head = headOf(table);
  const joined = byJoinedNames(head, sides);
  if (joined) return joined;
  for (const header of head) {
    const layout = byHeadings(table, head, header, sides);
    if (layout) return layout;
  }
  return byNames(table, head, sides);
}

/** For a table that needs no column but the two ends. */
export function findPairLayout(table: Table, sides: Sides): LongLayout | undefined {
  const head = headOf(table);
  const layout = table.shape ? undefined : findLongLayout(table, sides);
  if (layout) return layout;
  const [first, second, third] = filledColumns(head[head.length - 1]);
  if (second === undefined || third !== undefined) return undefined;
  const isRecord = head[0].cells.some((cell) => sides.groups.isKnownAs(cell) || sides.places.isKnownAs(cell));
  const header = isRecord || head.length === 1 ? "none" : head[0];
  const found = byPosition(new Survey(table, head, header, sides), first, second, sides);
  return header === "none" ? found : { doubt: `row ${header.number} was taken as the header.`, ...found };
}

/** The columns of the two ends by their headings alone, for a table that comes without lists. */
export function findEndColumns({ cells }: Row): [from: number, to: number] | undefined {
  const headings = cells.slice(0, WIDEST).map((cell) => new Heading(cell));
  const [from, to] = ["from", "to"].map((wanted) => {
    const columns = headings.flatMap(({ end }, column) => (end?.end === wanted ? column : []));
    const sure = columns.filter((column) => headings[column].end?.isSure);
    return (
      sure.find((column) => headings[column].isName) ?? sure.at(0) ?? (columns.length === 1 ? columns[0] : undefined)
    );
  });
  return from === undefined || to === undefined ? undefined : [from, to];
}

/** ArcGIS numbers the ends in the order in which it loaded them, so only a route's name, "Ash - North", is safe. */
function byJoinedNames([header, ...records]: Row[], { groups, places }: Sides): LongLayout | undefined {
  const keys = header.cells.slice(0, WIDEST).map(keyword);
  const column = keys.indexOf("name");
  if (column < 0 || !keys.some((key) => /^(origin|incident|demand)id$/.test(key))) return undefined;
  // A name may itself hold the dash.
  const split = (cell: Cell): string[] => {
    const parts = String(cell).split(" - ", 10);
    const cuts = parts.slice(1).map((_, k) => [parts.slice(0, k + 1).join(" - "), parts.slice(k + 1).join(" - ")]);
    const known = ([from, to]: string[]): number => Number(groups.find(from) >= 0) + Number(places.find(to) >= 0);
    return (cuts.length > 1 ? cuts.sort((a, b) => known(b) - known(a)) : cuts)[0] ?? [String(cell), ""];
  };
  const [from, to] = [groups, places].map((side, k): End => {
    const part = (cell: Cell): Cell => split(cell)[k];
    const names = new Set(records.map(({ cells }) => part(cells[column] ?? "")));
    return { ...matchColumn(side, [...names]), column, part };
  });
  return merit(from) >= 0.5 && merit(to) >= 0.5 ? { header, from, to } : undefined;
}

function byHeadings(table: Table, head: Row[], header: Row, sides: Sides): LongLayout | undefined {
  const { groups, places } = sides;
  if (header.cells.length > WIDEST) return undefined;
  const keys = header.cells.map(keyword);
  // A matrix may have a group called "Home" in its header, or a place called "D".
  const isName = (cell: Cell): boolean => groups.find(cell) >= 0 || (keyword(cell) === "d" && !keys.includes("o"));
  const ends = header.cells.map((cell) => (isNumeric(cell) || isName(cell) ? undefined : new Heading(cell).end));
  const isLabel = (column: number): boolean => places.find(header.cells[column]) >= 0;

  /** The columns that could be one end, and whether their heading alone proves it. */
  const candidates = (end: "from" | "to", words: string[], side: Side, other: Side): Map<number, boolean> => {
    const headingsOf = ({ heading, ids, codes }: Side): string[] =>
      [heading, ...[...ids, ...codes].map((key) => key.heading)].map(keyword);
    const own = headingsOf(side).filter((heading) => heading && !headingsOf(other).includes(heading));
    const under = (list: string[]): number[] => list.map((word) => keys.indexOf(word)).filter((column) => column >= 0);
    const worded = ends.flatMap((said, column) => (said?.end === end ? column : []));
    const sure = [...under(words), ...worded.filter((column) => ends[column]?.isSure)];
    const listed = under(own).filter((column) => !ends[column]?.isSure);
    const isProof = (column: number): boolean => sure.includes(column) || keys[column] === keyword(side.heading);
    // "from_name" may stand beside a "from_cat" that holds the list's IDs.
    const fits = (column: number): boolean =>
      head.some((row) => row.number > header.number && [side, other].some((one) => one.isKnownAs(row.cells[column])));
    const others = [...listed, ...worded];
    const columns = sure.some(fits) ? sure : sure.length ? [...sure, ...others.filter(fits)] : others;
    return new Map(columns.filter((column) => end === "from" || !isLabel(column)).map((k) => [k, isProof(k)]));
  };
  const origins = candidates("from", GROUP_WORDS, groups, places);
  const destinations = candidates("to", PLACE_WORDS, places, groups);
  if (!origins.size || !destinations.size) return undefined;

  const survey = new Survey(table, head, header, sides);
  const best = (columns: Map<number, boolean>, side: Side): End =>
    [...columns.keys()]
      .map((column) => survey.match(column, side))
      // A GIS makes up IDs of its own, so names are safer.
      .sort((a, b) => merit(b) - merit(a) || +a.key.isNumeric - +b.key.isNumeric)[0];
  const [from, to] = [best(origins, groups), best(destinations, places)];
  if (from.column === to.column) return undefined;
  if (merit(from) < 1 || merit(to) < 1) {
    const [back, forth] = [best(destinations, groups), best(origins, places)];
    if (merit(back) === 1 && merit(forth) === 1) {
      const doubt = `${survey.title(forth.column)} names the places and ${survey.title(back.column)} the groups, so each route was read in reverse.`;
      return { header, from: back, to: forth, doubt };
    }
  }
  const isProved = origins.get(from.column) && destinations.get(to.column);
  return isProved || (from.fit >= 0.5 && to.fit >= 0.5) ? { header, from, to } : undefined;
}

function byNames(table: Table, head: Row[], sides: Sides): LongLayout | undefined {
  const { groups, places } = sides;
  const namedAt = (row: Row, side: Side, except = -1): number =>
    row.cells.findIndex((cell, column) => column !== except && !isNumeric(cell) && side.isKnownAs(cell));
  const at = head.findIndex((row) => row.cells.some(isValue) && namedAt(row, groups) >= 0);
  if (at < 0) return undefined;
  const from = namedAt(head[at], groups);
  const to = namedAt(head[at], places, from);
  if (to < 0) return undefined;
  const isRecord = (row: Row): boolean => groups.isKnownAs(row.cells[from]) || places.isKnownAs(row.cells[to]);
  const above = head[head.findIndex(isRecord) - 1];
  const survey = new Survey(table, head, above && isHeader(above, [from, to]) ? above : "none", sides);
  return byPosition(survey, from, to, sides);
}

/** pandas heads a stacked matrix ",,0" or "level_0,level_1,0". */
function isHeader({ cells }: Row, ends: number[]): boolean {
  if (cells.length > 2 && cells[cells.length - 1] === "0")
    return ends.every((column) => /^(|level_\d)$/.test(String(cells[column])));
  return cells.filter((cell) => cell !== "").length > 2 && !cells.some(isNumeric);
}

/** Of two columns, the earlier one is the groups', unless the other way fits better or the headings say otherwise. */
function byPosition(survey: Survey, first: number, second: number, { groups, places }: Sides): LongLayout {
  const { header } = survey;
  const [back, forth] = [survey.match(second, groups), survey.match(first, places)];
  const mayReverse = back.fit > 0 && forth.fit > 0;
  const [from, to] = [survey.match(first, groups, mayReverse), survey.match(second, places, mayReverse)];
  if (!mayReverse) return { header, from, to };
  const reversed = { header, from: survey.match(second, groups, true), to: survey.match(first, places, true) };
  const leaning = (column: number): number => new Heading(survey.heading(column)).leaning;
  const lead = merit(from) + merit(to) - merit(reversed.from) - merit(reversed.to) || leaning(first) - leaning(second);
  if (lead) return lead > 0 ? { header, from, to } : reversed;
  const doubt = `${survey.title(first)} was taken as "from" and ${survey.title(second)} as "to" by their position, but either direction would fit. Head them "from" and "to" to be sure.`;
  return { header, from, to, doubt };
}

/** For a table that is no matrix: the first two columns of numbers that list exactly the groups and the places. */
export function findNumberedLayout(table: Table, sides: Sides): LongLayout | undefined {
  const head = headOf(table);
  const at = head.findIndex((row) => filledColumns(row).length > 2 && row.cells.filter(isValue).length > 1);
  if (table.shape || at < 0 || head[at].cells.length > 12) return undefined;
  const above = head[at - 1];
  const survey = new Survey(table, head.slice(at), above && isHeader(above, [0, 1]) ? above : "none", sides);
  const lists = (column: number, side: Side): boolean =>
    survey.values(column).length === side.count && survey.match(column, side, true).fit === 1;
  const { groups, places } = sides;
  const columns = filledColumns(head[at]).filter((column) => lists(column, groups) || lists(column, places));
  const [first, second] = columns;
  if (second === undefined) return undefined;
  const fits = (lists(first, groups) && lists(second, places)) || (lists(first, places) && lists(second, groups));
  // A matrix with a fault must not pass for a long table, which has more rows than either list.
  let rows = 0;
  for (const row of rowsFrom(table, head[at].number))
    if (row && ++rows > Math.max(groups.count, places.count) + 1) break;
  return fits && rows > Math.max(groups.count, places.count) + 1 ? byPosition(survey, first, second, sides) : undefined;
}
