import { InvalidFileError, quote, quoteSome } from "../errors.js";
import { MAX_LIST_COLUMNS } from "../limits.js";
import { Heading } from "./headings.js";
import { isMissing, isNumeric, isValue } from "./numbers.js";
import { cellError, columnLetters, type Context, filledColumns, headOf, noteTitleRows } from "./table.js";
import type { Cell, Row, Table } from "./table.js";
import { AXIS_WORDS, keyword, NAME_WORDS, SIZE_WORDS } from "./vocabulary.js";

/** A cell that holds a failed or dirty number, and so cannot be a heading. */
const FAILED_VALUE = /^(n\/?a|n\.?d\.?|nan|null|none|[-–?]+|#(\S*[!?]|n\/?[adv]|#+|formula .*)|\W*\d[\d.,\s]*\W*)$/i;

const NO_HEADING = new Heading("");

/** The header and columns of a table with one record a row. */
export class ListLayout {
  readonly header?: Row;
  /** The first rows of data. */
  readonly sample: Row[];
  readonly width: number;
  /** One for each column, if there is a header. */
  readonly headings: Heading[];
  private readonly keys: string[];
  private readonly taken = new Set<number>();

  /** @param known Headings that the caller looks for, beside those of names, sizes and coordinates. */
  constructor(
    readonly table: Table,
    known: string[],
    context: Context,
    header?: Row | "none",
  ) {
    const head = headOf(table);
    const found = header ?? (table.record ? head[0] : (headerByWords(head, known) ?? headerByShape(head)));
    this.header = found === "none" ? undefined : found;
    const top = this.header ?? firstRecord(head) ?? head[0];
    this.sample = head.filter((row) => row.number >= top.number + (this.header ? 1 : 0));
    if (!this.sample.length) {
      throw new InvalidFileError(`${table.label}: there is a header but no data below it. Export the file again.`);
    }
    noteTitleRows(table, head, top, context);
    if (!header && this.header?.cells.some(isNumeric))
      context.notes.push(`${table.label}: row ${top.number} was taken as the header.`);
    this.width = top.cells.length;
    if (this.width > MAX_LIST_COLUMNS) {
      throw new InvalidFileError(
        `${table.label}: ${this.width} columns is over the limit of ${MAX_LIST_COLUMNS} for a list. Give one record a row.`,
      );
    }
    this.keys = this.header?.cells.map(keyword) ?? [];
    this.headings = this.header?.cells.map((cell) => new Heading(cell)) ?? [];
  }

  /** Claims the column under the first of `words` that is a heading. */
  take(words: readonly string[]): number | undefined {
    const column = this.first(words);
    return column === undefined ? undefined : this.claim(column);
  }

  /** Claims the column that the user chose. Its exact heading tells "time (min)" from "time (h)". */
  chosen(heading: string, option: InvalidFileError["option"]): number {
    const exact = this.header?.cells.findIndex((cell) => String(cell) === heading) ?? -1;
    const column = exact >= 0 && !this.taken.has(exact) ? this.claim(exact) : this.take([keyword(heading)]);
    if (column !== undefined) return column;
    throw new InvalidFileError(
      `${this.table.label}: no column is headed ${quote(heading)}. Choose among ${this.describe(this.free())}.`,
      option,
    );
  }

  first(words: readonly string[]): number | undefined {
    for (const word of words) {
      const [column, again] = this.under([word]);
      if (again !== undefined) {
        const message = `the heading ${quote(this.heading(again))} is also in column ${columnLetters(column)}. Delete or rename one.`;
        throw cellError(this.table, this.header?.number ?? 1, again, message);
      }
      if (column !== undefined) return column;
    }
    return undefined;
  }

  claim(column: number): number {
    this.taken.add(column);
    return column;
  }

  /** The unclaimed columns whose heading is one of `words`. */
  under(words: readonly string[]): number[] {
    return this.keys.flatMap((key, column) => (words.includes(key) && !this.taken.has(column) ? column : []));
  }

  release(column: number): void {
    this.taken.delete(column);
  }

  /** What the first rows hold in `column`. */
  cells(column: number): Cell[] {
    return this.sample.map((row) => row.cells[column] ?? "").filter((cell) => cell !== "");
  }

  /**
   * The unclaimed columns that hold something.
   * @param kind What they mostly hold. Values are numbers, amounts of money and durations.
   */
  free(kind?: "numbers" | "values" | "text", accepts?: (heading: Heading) => boolean): number[] {
    return Array.from({ length: this.width }, (_, column) => column).filter((column) => {
      if (this.taken.has(column) || (accepts && !accepts(this.headings[column] ?? NO_HEADING))) return false;
      const cells = this.cells(column);
      if (!kind || !cells.length) return cells.length > 0;
      const given = cells.filter((cell) => !isMissing(cell));
      if (!given.length) return kind === (this.headings[column]?.isMeasure ? "values" : "text");
      return (kind !== "text") === given.filter(kind === "values" ? isValue : isNumeric).length >= given.length / 2;
    });
  }

  /** Whether `column` holds the row numbers that pandas and R put first. */
  isIndex(column: number): boolean {
    return this.width > 1 && this.headings[column]?.isIndex === true && (column === 0 || this.heading(column) !== "");
  }

  /** Claims the only one of `candidates`, which hold the `label`. */
  only(candidates: number[], label: string, heading: string, option?: InvalidFileError["option"]): number {
    if (candidates.length === 1) return this.claim(candidates[0]);
    const where = `${this.table.label}, row ${(this.header ?? this.sample[0]).number}`;
    if (!candidates.length) {
      throw new InvalidFileError(
        `${where}: no column of numbers holds the ${label}. Add one headed "${heading}", with plain numbers, set apart by commas, semicolons or tabs.`,
      );
    }
    throw new InvalidFileError(
      `${where}: the ${label} could be in any of the columns ${this.describe(candidates)}. Put the heading "${heading}" over the right one.`,
      this.header && option,
    );
  }

  heading(column: number): string {
    return String(this.header?.cells[column] ?? "");
  }

  describe(columns: number[]): string {
    return quoteSome(columns.map((column) => this.heading(column) || columnLetters(column)));
  }

  /** The columns as a reading names them. */
  title(...columns: number[]): string {
    const titles = columns.map((k) => (this.heading(k) ? quote(this.heading(k)) : `column ${columnLetters(k)}`));
    return titles.join(" and ");
  }

  noteUnused({ notes }: Context): void {
    const unused = this.free().filter((column) => !this.isIndex(column));
    if (unused.length) notes.push(`${this.table.label}: unused columns: ${this.describe(unused)}.`);
  }
}

/**
 * The row of text with the most known headings. Export details stand above the header, so the later row wins a tie,
 * unless records lie between the two.
 */
function headerByWords(head: Row[], known: string[]): Row | undefined {
  const valueWords = [...known, ...SIZE_WORDS, ...Object.values(AXIS_WORDS).flat()];
  const lastRecord = head.findLastIndex((row) => row.cells.some(isValue));
  let best: Row | undefined;
  let bestScore = 0;
  let recordsSince = false;
  head.slice(0, lastRecord < 0 ? undefined : lastRecord).forEach((row, k) => {
    const keys = row.cells.map(keyword);
    const numbers = row.cells.filter(isNumeric);
    const names = keys.filter((key) => NAME_WORDS.includes(key)).length;
    // Titles and records use the headings' words too, so those count only in a full row at the top of a block.
    const next = head[k + 1];
    const isAboveData =
      !numbers.length &&
      next?.number === row.number + 1 &&
      row.cells.length >= next.cells.length &&
      row.cells.length <= 200;
    const opensTable =
      isAboveData &&
      (k === 0 || head[k - 1].number < row.number - 1 || filledColumns(head[k - 1]).length < filledColumns(row).length);
    const isLoose = (cell: Cell, column: number): boolean =>
      !NAME_WORDS.includes(keys[column]) && !valueWords.includes(keys[column]) && new Heading(cell).isKnown;
    const loose = opensTable && filledColumns(row).length > 1 ? row.cells.filter(isLoose).length : 0;
    const values = keys.filter((key) => valueWords.includes(key)).length + (loose + names > 1 ? loose : 0);
    // Years head columns too, as in "district, 2024", but only at the top of a block.
    const isTop = k === 0 || head[k - 1].number < row.number - 1 || filledColumns(head[k - 1]).length === 1;
    const years = isTop && names > 0 && numbers.every((cell) => /^(19|20)\d\d$/.test(String(cell)));
    const score = values + names;
    if (numbers.length ? !years : !values) recordsSince ||= numbers.length > 0;
    else if (score > bestScore || (score === bestScore && !recordsSince && !numbers.length)) {
      [best, bestScore, recordsSince] = [row, score, false];
    }
  });
  return best;
}

/** The first row that has a number and is no mere title. */
function firstRecord(head: Row[]): Row | undefined {
  const records = head.filter((row) => row.cells.some(isValue));
  const narrow = records.filter((row) => filledColumns(row).length === 1);
  return narrow.length > records.length / 2 ? records[0] : records.find((row) => !narrow.includes(row));
}

/** The first full row of the block of text above the data, so that a faulty first record is never taken for it. */
function headerByShape(head: Row[]): Row | undefined {
  const record = firstRecord(head);
  const above = head.slice(0, record && head.indexOf(record));
  const startsBlock = (row: Row, k: number): boolean => k === 0 || row.number > above[k - 1].number + 1;
  const isKnown = (row: Row): boolean =>
    row.cells.length >= head[head.length - 1].cells.length && row.cells.some((cell) => new Heading(cell).isKnown);
  if (!record)
    return (
      head.find((row, k) => (startsBlock(row, k) || head[k - 1].cells.length < row.cells.length) && isKnown(row)) ??
      head[0]
    );
  const blockStart = above.findLastIndex(startsBlock);
  const block = above.slice(blockStart);
  const width = record.cells.length;
  return block.find((row) => row.cells.length >= width) ?? block.find((row) => filledColumns(row).length > 1);
}

export function refuseFailedHeading({ table, header }: ListLayout, column: number): void {
  const cell = String(header?.cells[column] ?? "");
  if (!header || !FAILED_VALUE.test(cell) || isNumeric(cell)) return;
  throw cellError(table, header.number, column, `${quote(cell)} is neither a number nor a heading. Write one of them.`);
}
