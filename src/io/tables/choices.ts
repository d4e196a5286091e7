// A form's export: one person a row, with the places in their order of preference.
import { quote, quoteSome } from "../errors.js";
import { Heading } from "./headings.js";
import { matchColumn, noteMatch } from "./keys.js";
import type { List } from "./list.js";
import type { ListLayout } from "./list-layout.js";
import type { LongTable } from "./long.js";
import { isMissing, isNumeric } from "./numbers.js";
import type { Side } from "./side.js";
import { addReading, type Cell, cellError, type Context, headOf, rowName, type Table } from "./table.js";

/** A column that holds the place of one rank, the rank of one place, or all the places in order. */
type Question = { column: number; title: string } & ({ rank: number } | { place: string } | { separator: RegExp });

const NO_CHOICE = /^(no (preference|choice|answer)|ningun[oa]|sin (preferencia|respuesta))$/i;
const isUnanswered = (cell: Cell): boolean => isMissing(cell) || NO_CHOICE.test(String(cell));

/** The place in a grid's heading: "Rank the schools [North]", or "Rank the schools - North". */
function placeIn(heading: Cell): string | undefined {
  const match = /\[([^[\]]+)\]$| - (.+)$/.exec(String(heading).slice(-200));
  return match?.[1] ?? match?.[2];
}

function questionsIn(header: Cell[], cellsOf: (column: number) => Cell[], places: Side): Question[] {
  const isPlace = (cell: Cell): boolean => places.isKnownAs(cell);
  const columns = header.map((cell, column) => ({ cell, column, title: quote(cell), heading: new Heading(cell) }));

  const grid = columns.flatMap(({ cell, column, title }) => {
    const place = placeIn(cell);
    return place !== undefined && !isPlace(cell) && places.find(place) >= 0 ? { column, title, place } : [];
  });
  if (grid.length > 1) return grid;

  const ranked = columns.flatMap(({ cell, heading: { rank }, column, title }) =>
    rank && /\p{L}/u.test(String(cell)) && !isPlace(cell) ? { column, title, rank } : [],
  );
  const namesPlaces = ({ column }: Question): boolean => cellsOf(column).some(isPlace);
  // "Why is it your first choice?" names no place, and a last choice that few fill in may be empty so far.
  const asked = ranked.filter(namesPlaces);
  const unanswered = ranked.filter(
    ({ rank, column }) =>
      !asked.some((other) => other.rank === rank) && (columns[column].heading.isChoice || !cellsOf(column).length),
  );
  const isByName = asked.some(({ column }) => cellsOf(column).some((cell) => /\p{L}/u.test(String(cell))));
  const isRanked =
    asked.some(({ rank }) => rank === 1) && (isByName || (places.names && columns[asked[0].column].heading.isChoice));

  // "Top choice", "Backup choice" and "Choice B" state no rank, but stand in order.
  const chosen = columns.filter(
    ({ heading, column }) =>
      (heading.isChoice || asked.some((question) => question.column === column)) &&
      cellsOf(column).some((cell) => !isNumeric(cell) && isPlace(cell)),
  );
  const isInOrder = chosen.length > 1 && chosen.every(({ heading }, k) => (heading.rank ?? k + 1) === k + 1);
  if (isInOrder && !(isRanked && asked.length > 1)) {
    return chosen.map(({ column, title }, k) => ({ column, title, rank: k + 1 }));
  }
  if (isRanked) return [...asked, ...unanswered].sort((a, b) => a.rank - b.rank);

  for (const { column, title, heading } of columns) {
    for (const separator of heading.isChoice ? [/;/, /[,>|]/] : [/;/]) {
      const lists = (cell: Cell): boolean =>
        String(cell)
          .split(separator, 100)
          .filter((part) => places.find(part) >= 0).length > 1;
      if (cellsOf(column).some(lists)) return [{ column, title, separator }];
    }
  }
  return [];
}

export function isForm(table: Table, places: Side): boolean {
  const head = headOf(table);
  return (
    !table.shape &&
    head.slice(0, 5).some(({ cells }, k) => {
      const cellsOf = (column: number): Cell[] => head.slice(k + 1).flatMap((row) => row.cells[column] || []);
      return cells.length <= 1000 && questionsIn(cells, cellsOf, places).length > 0;
    })
  );
}

/** Finds a list's questions while its columns are assigned, and then turns the answers into costs. */
export class Form {
  private questions: Question[] = [];

  constructor(private readonly places: Side) {}

  readonly claim = (layout: ListLayout): number[] => {
    this.questions = questionsIn(layout.header?.cells ?? [], (column) => layout.cells(column), this.places);
    return this.questions.map(({ column }) => layout.claim(column));
  };

  /** Each choice costs its rank. `list` is in the order of the groups. */
  costs({ table, rows, raw }: List, context: Context): LongTable {
    const answers = this.questions.flatMap((question, q) => ("rank" in question ? raw[q] : []));
    const match = matchColumn(
      this.places,
      [...new Set(answers)].filter((cell) => !isUnanswered(cell)),
    );
    noteMatch(table, match, context);
    const keys: number[] = [];
    const costs: number[] = [];
    const repeats: string[] = [];
    rows.forEach((row, group) => {
      const ranks = new Map<number, number>();
      this.questions.forEach((question, q) => {
        for (const [name, rank] of choicesIn(raw[q][group], question, table, row)) {
          const place = match.side.find(name);
          if (place < 0) throw match.side.unmatched(table, row, question.column, name);
          if (ranks.has(place)) repeats.push(rowName(table, row));
          else ranks.set(place, rank);
        }
      });
      for (const [place, rank] of [...ranks].sort(([a], [b]) => a - b)) {
        keys.push(group * this.places.count + place);
        costs.push(rank);
      }
    });

    addReading(context, table, [`choices from ${this.questions.map(({ title }) => title).join(", ")}`]);
    context.notes.push(
      `${table.label}: a first choice costs 1, a second 2, and so on. Nobody is sent to a place that they did not choose.`,
    );
    if (repeats.length) {
      context.notes.push(
        `${table.label}: a place is chosen twice in ${quoteSome([...new Set(repeats)]).replaceAll('"', "")}. Its better rank counts.`,
      );
    }
    return { keys: Float64Array.from(keys), values: { cost: Float64Array.from(costs) } };
  }
}

function choicesIn(cell: Cell, question: Question, table: Table, row: number): [place: Cell, rank: number][] {
  if (isUnanswered(cell)) return [];
  if ("rank" in question) return [[cell, question.rank]];
  if ("separator" in question) {
    const names = String(cell)
      .split(question.separator)
      .filter((name) => name.trim());
    return names.map((name, k) => [name, k + 1]);
  }
  const rank = /^[1-9]\d*$/.test(String(cell)) ? Number(cell) : new Heading(cell).rank;
  if (rank) return [[question.place, rank]];
  throw cellError(
    table,
    row,
    question.column,
    `${quote(cell)} is not a rank. Write 1 for the first choice, 2 for the second, and so on.`,
  );
}
