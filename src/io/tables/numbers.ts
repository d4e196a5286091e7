import { type InvalidFileError, quote } from "../errors.js";
import { type Cell, cellError, type Context, refuseMerged, refuseUncalculated, type Row, type Table } from "./table.js";

type Mark = "point" | "comma";

/** What a column may hold. */
export interface Quantity {
  label: string;
  min?: number;
  max?: number;
  /** What "inf" means, where it is allowed. */
  infinity?: string;
  /** It may be written with a currency sign, or as a duration. */
  isPrice?: boolean;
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
const INFINITY_WORDS: Record<string, RegExp | undefined> = {
  forbidden: /^(forbidden|no route|unreachable|prohibid[oa]|sin ruta|inalcanzable)$/i,
  unlimited: /^(unlimited|no limit|ilimitad[oa]|sin l[ií]mite)$/i,
};
/** What R, pandas, databases, ArcGIS and people write for no value. A spreadsheet's #N/A is a failed formula. */
const MISSING = /^(|<?(n\.?\/?a\.?|null)>?|nan|nat|none|nil|missing|no data|sin datos?|\\N|[ns][./]?d\.?|[-–—.]|--)$/i;
const CURRENCY =
  "[A-Z]{0,3}\\p{Sc}|S/\\.?|[BR]s\\.?|USD|EUR|GBP|CHF|CAD|AUD|NZD|INR|KES|NGN|ZAR|MXN|PEN|COP|CLP|ARS|BRL|GTQ|UYU";
const UNIT = "kr|km|mi|euros?|dollars?|d[oó]lar(?:es)?|pounds?|pesos?|sol(?:es)?";
const SIGN_BEFORE = new RegExp(`^([+-]?)(${CURRENCY}) ?(.+)$`, "u");
const SIGN_AFTER = new RegExp(`^(.*\\d) ?(${CURRENCY}|${UNIT})$`, "u");
/** h:mm or h:mm:ss, after the days that pandas and PostgreSQL write. */
const DURATION = /^(?:(\d{1,6}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
/** "1 hour 5 mins", as map services write it. A lone "m" could be metres. */
const SPELLED_DURATION =
  /^(?=\d)(?:(\d{1,6}) ?(?:h|hrs?|hours?|horas?) ?)?(?:(\d{1,6}(?:[.,]\d\d?)?) ?(?:min(?:s|utes?|utos?)?\.?|(?<=[a-z] ?\d+ ?)m))?$/;

/** In minutes. */
function durationOf(text: string): number | undefined {
  const clock = DURATION.exec(text)?.slice(1);
  const spelled = SPELLED_DURATION.exec(text);
  const parts = clock ?? (spelled && ["0", spelled[1], spelled[2]?.replace(",", "."), "0"]);
  if (!parts) return undefined;
  const [days, hours, minutes, seconds] = parts.map((part = "0") => Number(part));
  return (days * 24 + hours) * 60 + minutes + seconds / 60;
}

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
  const isInfinite = INFINITY.test(text) || Object.values(INFINITY_WORDS).some((words) => words?.test(text));
  return isInfinite || PATTERNS.point.test(text) || PATTERNS.comma.test(text);
}

export function isMissing(cell: Cell | undefined): boolean {
  if (typeof cell !== "string") return cell === undefined;
  const first = cell.charCodeAt(0);
  return !(first >= 48 && first <= 57) && MISSING.test(cell);
}

function splitCurrency(text: string): { amount: string; currency?: string } {
  const before = SIGN_BEFORE.exec(text);
  if (before) return { amount: before[1] + before[3], currency: before[2] };
  const after = SIGN_AFTER.exec(text);
  return after ? { amount: after[1], currency: after[2] } : { amount: text };
}

/** A number, an amount of money or a duration. */
export function isValue(cell: Cell | undefined): boolean {
  if (isNumeric(cell)) return true;
  const text = tidy(String(cell ?? ""));
  return durationOf(text) !== undefined || isNumeric(splitCurrency(text).amount);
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
  /** The first cell that was read as a duration. */
  duration?: string;
  /** For each priced quantity, its first value that is neither 0 nor infinite. */
  private readonly firstPrices = new Map<Quantity, { isDuration: boolean; cell: string }>();
  private currency?: { sign: string; cell: string };

  /** @param fallback The mark to assume unless the table shows its own. */
  constructor(
    private readonly table: Table,
    private readonly fallback: Mark | undefined,
  ) {}

  read(row: Row, column: number, quantity: Quantity): number {
    const cell = row.cells[column] ?? "";
    const value = typeof cell === "number" ? cell : this.parse(cell, row, column, quantity);
    const { label, min = -Infinity, max = Infinity } = quantity;
    if (quantity.isPrice && (this.duration || !this.firstPrices.has(quantity))) {
      if (value && value !== Infinity) this.refuseMixedUnits(row, column, quantity);
    }
    if (value >= min && value <= max) return value;
    const range = max === Infinity ? `${min} or more` : `between ${min} and ${max}`;
    const hint = label === "latitude" && Math.abs(value) <= 180 ? " Are latitude and longitude swapped?" : "";
    throw cellError(this.table, row.number, column, `the ${label} is ${quote(cell)}. It must be ${range}.${hint}`);
  }

  private refuseMixedUnits(row: Row, column: number, quantity: Quantity): void {
    const isDuration = durationOf(tidy(String(row.cells[column]))) !== undefined;
    const first = this.firstPrices.get(quantity);
    if (first?.isDuration === isDuration) return;
    const cell = `${quote(row.cells[column])} in row ${row.number}`;
    if (!first) return void this.firstPrices.set(quantity, { isDuration, cell });
    const message = `of ${first.cell} and ${cell}, only one is a duration. Write all as h:mm, or all as numbers.`;
    throw cellError(this.table, row.number, column, message);
  }

  private withoutCurrency(text: string, row: Row, column: number): string {
    const { amount, currency } = splitCurrency(text);
    if (!currency || !isNumeric(amount)) return text;
    // "1 euro" stands beside "2 euros".
    const sign = currency.replace(/(?<=[a-zó]{3})e?s$/, "");
    this.currency ??= { sign, cell: `${quote(text)} in row ${row.number}` };
    if (sign === this.currency.sign) return amount;
    const message = `${quote(text)} is in another currency or unit than ${this.currency.cell}. Convert them to one.`;
    throw cellError(this.table, row.number, column, message);
  }

  private parse(cell: string, row: Row, column: number, quantity: Quantity): number {
    if (this.mark && PLAIN[this.mark].test(cell)) return Number(this.mark === "point" ? cell : cell.replace(",", "."));
    if (WHOLE.test(cell)) return Number(cell);

    const { label, infinity, isPrice, min = -Infinity, max = Infinity } = quantity;
    if (cell === "") refuseMerged(this.table, row.number, column);
    const text = isPrice ? this.withoutCurrency(tidy(cell), row, column) : tidy(cell);
    const minutes = isPrice ? durationOf(text) : undefined;
    if (minutes !== undefined) {
      this.duration ??= `${quote(cell)} in row ${row.number} is ${Number(minutes.toFixed(3))}`;
      return minutes;
    }
    if (infinity && (INFINITY.test(text) || INFINITY_WORDS[infinity]?.test(text))) return Infinity;
    const error = (message: string, option?: "decimal"): InvalidFileError =>
      cellError(this.table, row.number, column, message, option);
    const point = valueUnder("point", text);
    const comma = valueUnder("comma", text);
    if (!Number.isFinite(point) && !Number.isFinite(comma)) {
      refuseUncalculated(this.table, row, column);
      const cause = cell === "" ? `the ${label} is empty` : `the ${label} ${quote(cell)} is not a number`;
      const word = infinity ? ` or "${infinity}"` : "";
      throw error(`${cause}. Write a plain number${word}, or delete the row if it is a note.`);
    }
    if (point === comma) return point;

    if (Number.isFinite(point) && Number.isFinite(comma)) {
      // No latitude is 52746.
      const possible = [point, comma].filter((value) => value >= min && value <= max);
      if (possible.length === 1) return possible[0];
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
  if (numbers.duration) notes.push(`${table.label}: durations were read in minutes: ${numbers.duration}.`);
  return numbers.guess && numbers.mark && numbers.guess !== numbers.mark
    ? read(new NumberReader(table, numbers.mark))
    : result;
}
