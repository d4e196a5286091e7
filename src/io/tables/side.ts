import { InvalidFileError, quote, quoteSome } from "../errors.js";
import { type Cell, cellError, type Context, type Table } from "./table.js";
import { keyword } from "./vocabulary.js";

const TOTAL = /^((grand|sub)?total(s|e|es|general)?|sum|suma|summe|gesamt)$/;

/** A name as it is kept: composed accents, single spaces, no control characters. */
export function cleanName(cell: Cell | undefined): string {
  const text = String(cell ?? "");
  if (/^[!-~]+( [!-~]+)*$/.test(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[\u200B\uFEFF\u00AD]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

export function withoutCase(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/[‘’]/g, "'");
}

function withoutAccents(name: string): string {
  return withoutCase(name)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "");
}

export function isTotal(name: Cell | undefined): boolean {
  return TOTAL.test(keyword(name));
}

/** Throws unless totals are to be skipped. */
export function skipTotal(table: Table, row: number, column: number, name: Cell, { options }: Context): void {
  if (options.skipTotals) return;
  const message = `${quote(name)} looks like a total, which would count everything twice. Delete it or skip totals; if it is a real name, change it.`;
  throw cellError(table, row, column, message, "skipTotals");
}

/** The groups or the places, to be found by name. Without names they answer to 1, 2, 3… */
export class Side {
  /** From the strictest spelling to the loosest, each built when first needed. -1 marks a key that two names share. */
  private indexes: Map<string, number>[] = [];

  /**
   * @param source The file that lists them.
   * @param heading The heading of their names in that file.
   */
  constructor(
    readonly noun: "group" | "place",
    readonly source: string,
    readonly count: number,
    public names?: readonly string[],
    readonly heading?: string,
  ) {}

  name(index: number): string {
    return this.names?.[index] ?? String(index + 1);
  }

  /** The index of the name in `cell`, or -1. */
  find(cell: Cell | undefined): number {
    const exact = this.lookUp(0, String, String(cell));
    if (exact !== undefined) return exact;
    const name = cleanName(cell);
    return this.lookUp(1, withoutCase, name) ?? this.lookUp(2, withoutAccents, name) ?? -1;
  }

  private lookUp(level: number, fold: (name: string) => string, name: string): number | undefined {
    if (!this.indexes[level]) {
      const index = (this.indexes[level] = new Map<string, number>());
      for (let k = 0; k < this.count; k++) {
        const key = fold(level ? cleanName(this.name(k)) : this.name(k));
        index.set(key, index.has(key) ? -1 : k);
      }
    }
    return this.indexes[level].get(fold(name));
  }

  /** Gives names, in order, to a side that was listed without any. */
  adopt(names: string[]): void {
    this.names = names;
    this.indexes = [];
  }

  unmatched(table: Table, row: number, column: number, cell: Cell | undefined): InvalidFileError {
    const name = cleanName(cell);
    if (!name) return cellError(table, row, column, `the ${this.noun}'s name is empty. Write it, or delete the entry.`);
    const known = this.names ? `: ${quoteSome(this.nearest(name), 3)}` : `, which are numbered 1 to ${this.count}`;
    const message = `${quote(name)} is not among the ${this.noun}s of ${this.source}${known}. Spell it the same in both, or delete it.`;
    return cellError(table, row, column, message);
  }

  /** The names, those that start and end most like `name` first. */
  private nearest(name: string): string[] {
    const wanted = withoutAccents(name);
    const likeness = (other: string): number => {
      let start = 0;
      let end = 0;
      while (start < wanted.length && wanted[start] === other[start]) start++;
      while (end < wanted.length && wanted.at(-1 - end) === other.at(-1 - end)) end++;
      return start + end;
    };
    const scored = (this.names ?? []).map((other) => ({ other, score: likeness(withoutAccents(other)) }));
    return scored.sort((a, b) => b.score - a.score).map(({ other }) => other);
  }
}

export interface Sides {
  groups: Side;
  places: Side;
}

/** Checks that a table names each member of a side exactly once. */
export class RollCall {
  private readonly seenAt: string[] = [];

  constructor(
    private readonly table: Table,
    private readonly side: Side,
  ) {}

  /** @param position Where the name stands, for the message if it comes again. */
  tick(index: number, row: number, column: number, position: string): void {
    if (this.seenAt[index]) throw repeatedName(this.table, row, column, this.side.name(index), this.seenAt[index]);
    this.seenAt[index] = position;
  }

  finish(unit: "row" | "column"): void {
    const { side, table } = this;
    const missing = Array.from({ length: side.count }, (_, k) => k).filter((k) => !this.seenAt[k]);
    if (!missing.length) return;
    const names = quoteSome(missing.map((k) => side.name(k)));
    throw new InvalidFileError(
      `${table.label}: there is no ${unit} for ${names}. Add one for each ${side.noun} of ${side.source}.`,
    );
  }
}

export function repeatedName(table: Table, row: number, column: number, name: string, first: string): InvalidFileError {
  const message = `${quote(name)} is repeated: it is also in ${first}. Merge the two, or give them different names.`;
  return cellError(table, row, column, message);
}

/** For a table without names, whose entries can only be matched by position. */
export function checkCount(table: Table, count: number, unit: string, side: Side): void {
  if (count === side.count) return;
  throw new InvalidFileError(
    `${table.label}: found ${count} ${unit}, but ${side.source} has ${side.count} ${side.noun}s. Give one for each, in the same order, or label them with names.`,
  );
}
