import { type InvalidFileError, quote } from "../errors.js";
import { type Cell, cellError, type Context, type Row, type Table } from "./table.js";

type Mark = "point" | "comma";

/** What a column may hold. */
export interface Quantity {
  label: string;
  min?: number;
  max?: number;
  /** What "inf" means, where it is allowed. */
  infinity?: string;
}

/** Thousands are set apart by the other mark (in threes, or the Indian way), by spaces or by apostrophes. */
function numberPattern(mark: string, other: string): RegExp {
  const whole = `\\d+|[1-9]\\d{0,2}(?:[${other}]\\d{3})+|[1-9]\\d?(?:[${other}]\\d\\d)+[${other}]\\d{3}|[1-9]\\d{0,2}(?:[ '’]\\d{3})+`;
  return new RegExp(`^[+-]?(?:(?:${whole})(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?$`, "i");
}

const PATTERNS = { point: numberPattern(".", ","), comma: numberPattern(",", ".") };
const WHOLE = /^-?\d{1,300}$/;
const PLAIN = { point: /^-?\d{1,300}\.\d+$/, comma: /^-?\d{1,300},\d+$/ };
const INFINITY = /^(\+?inf(inity)?|∞)$/i;
const INFINITY_WORDS = ["forbidden", "unlimited"];

/** Folds full-width digits, no-break spaces and the typographic minus. Superscripts stay, lest 10² become 102. */
function tidy(text: string): string {
  return /^[ -~]*$/.test(text)
    ? text
    : text.replace(/[\uFF01-\uFF5E\s]/g, (wide) => wide.normalize("NFKC")).replace("−", "-");
}

function valueUnder(mark: Mark, text: string): number {
  if (!PATTERNS[mark].test(text)) return NaN;
  return Number(mark === "point" ? text.replace(/[, '’]/g, "") : text.replace(/[. '’]/g, "").replace(",", "."));
}

export function isNumeric(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return cell !== undefined;
  const text = tidy(cell);
  const isInfinite = INFINITY.test(text) || INFINITY_WORDS.includes(text.toLowerCase());
  return isInfinite || PATTERNS.point.test(text) || PATTERNS.comma.test(text);
}

/** Reads one table's numbers, and learns its decimal mark from those that can be read in only one way. */
export class NumberReader {
  mark?: Mark;
  /** The error for the first number, such as 1,234, that was met before the mark was known. */
  doubt?: InvalidFileError;
  /** The note for the first such number that convention settles. */
  assumed?: string;
  /** The mark with which such numbers were read meanwhile. */
  guess?: Mark;
  /** The number that showed the mark. */
  private evidence = "";

  /** @param fallback The mark to assume unless the table shows its own. */
  constructor(
    private readonly table: Table,
    private readonly fallback: Mark | undefined,
  ) {}

  read(row: Row, column: number, quantity: Quantity): number {
    const cell = row.cells[column] ?? "";
    const value = typeof cell === "number" ? cell : this.parse(cell, row, column, quantity);
    const { label, min = -Infinity, max = Infinity } = quantity;
    if (value >= min && value <= max) return value;
    const range = max === Infinity ? `${min} or more` : `between ${min} and ${max}`;
    throw cellError(this.table, row.number, column, `the ${label} is ${quote(cell)}. It must be ${range}.`);
  }

  private parse(cell: string, row: Row, column: number, { label, infinity }: Quantity): number {
    if (this.mark && PLAIN[this.mark].test(cell)) return Number(this.mark === "point" ? cell : cell.replace(",", "."));
    if (WHOLE.test(cell)) return Number(cell);

    const text = tidy(cell);
    if (infinity && (INFINITY.test(text) || text.toLowerCase() === infinity)) return Infinity;
    const error = (message: string, option?: "decimal"): InvalidFileError =>
      cellError(this.table, row.number, column, message, option);
    const point = valueUnder("point", text);
    const comma = valueUnder("comma", text);
    if (!Number.isFinite(point) && !Number.isFinite(comma)) {
      const cause = cell === "" ? `the ${label} is empty` : `the ${label} ${quote(cell)} is not a number`;
      const word = infinity ? ` or "${infinity}"` : "";
      throw error(`${cause}. Write a plain number${word}, or delete the row if it is a note.`);
    }
    if (point === comma) return point;

    if (Number.isFinite(point) && Number.isFinite(comma)) {
      if (this.mark) return this.mark === "point" ? point : comma;
      this.guess = this.fallback ?? "point";
      if (this.fallback) return this.fallback === "point" ? point : comma;
      // Between commas, 1.234 is how every program writes a fraction.
      if (this.table.delimiter === "," && text.includes(".")) {
        this.assumed ??= `${quote(cell)} in row ${row.number} was read as ${point}. If it means ${comma}, set the decimal mark to comma.`;
        return point;
      }
      this.doubt ??= error(
        `${quote(cell)} could mean ${point} or ${comma}, and no other number in the table settles it. Set the decimal mark: "point" reads ${point}, "comma" reads ${comma}.`,
        "decimal",
      );
      return point;
    }

    const mark = Number.isFinite(point) ? "point" : "comma";
    if (!this.mark) {
      this.mark = mark;
      this.evidence = `${quote(cell)} in row ${row.number}`;
    }
    if (mark === this.mark) return mark === "point" ? point : comma;
    throw error(
      `${quote(cell)} implies a decimal ${mark}, but ${this.evidence} implies a decimal ${this.mark}. Write all numbers alike.`,
    );
  }
}

/** Runs `read`, and once more if the decimal mark came to light only after a number like 1,234 had been misread. */
export function withNumbers<T>(table: Table, { options, notes }: Context, read: (numbers: NumberReader) => T): T {
  const numbers = new NumberReader(table, options.decimal);
  const result = read(numbers);
  if (numbers.doubt && !numbers.mark) throw numbers.doubt;
  if (numbers.assumed && !numbers.mark) notes.push(`${table.label}: ${numbers.assumed}`);
  return numbers.guess && numbers.mark && numbers.guess !== numbers.mark
    ? read(new NumberReader(table, numbers.mark))
    : result;
}
