import { InvalidFileError, quote, quoteSome } from "../errors.js";
import { type Cell, cellError, type Table } from "./table.js";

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

export function withoutAccents(name: string): string {
  return withoutCase(name)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "");
}

/** Spreadsheets drop the zeros of 007, pandas writes 7.0, and R writes 100000 as 1e+05. */
function asNumber(name: string): string {
  if (/^\de\+0\d$/.test(name)) return String(Number(name));
  return /^\d+(\.0+)?$/.test(name) ? name.replace(/^0+(?=\d)|\.0+$/g, "") : name;
}

/** From the strictest spelling to the loosest. */
const FOLDS = [String, withoutCase, withoutAccents, asNumber];

/** One way to refer to the members of a side: by name, by a column of IDs, or by position. */
export class Key {
  /** One for each fold, built when first needed. -1 marks a spelling that two members share. */
  private readonly indexes: Map<string, number>[] = [];

  constructor(
    readonly values: readonly string[],
    readonly heading = "",
    readonly kind: "name" | "id" | "position" = "id",
  ) {}

  get isNumeric(): boolean {
    return this.values.some((value) => /^[\d.]+$/.test(value));
  }

  find(cell: Cell | undefined): number {
    let index = this.lookUp(0, String(cell));
    if (index !== undefined) return index;
    const name = cleanName(cell);
    for (let level = 1; index === undefined && level < FOLDS.length; level++) index = this.lookUp(level, name);
    return index ?? -1;
  }

  private lookUp(level: number, name: string): number | undefined {
    const fold = FOLDS[level];
    if (!this.indexes[level]) {
      const index = (this.indexes[level] = new Map<string, number>());
      this.values.forEach((value, k) => {
        const spelling = fold(level ? cleanName(value) : value);
        if (spelling !== "") index.set(spelling, index.has(spelling) ? -1 : k);
      });
    }
    return this.indexes[level].get(fold(name));
  }

  /** How many different members `cells` refer to. */
  hits(cells: Iterable<Cell>): number {
    const found = new Set<number>([-1]);
    for (const cell of cells) found.add(this.find(cell));
    return found.size - 1;
  }
}

export function numbered(count: number, first: number, prefix = ""): string[] {
  return Array.from({ length: count }, (_, k) => `${prefix}${first + k}`);
}

/** The groups or the places, to be found by name. Without names they answer to 1, 2, 3… */
export class Side {
  private searched?: Key[];

  /**
   * @param source The file that lists them.
   * @param heading The heading of their names in that file.
   * @param ids The other columns of that file that tell them apart.
   * @param codes Its unread columns that could, to be tried where nothing else fits.
   */
  constructor(
    readonly noun: "group" | "place",
    readonly source: string,
    readonly count: number,
    public names?: readonly string[],
    readonly heading?: string,
    readonly ids: readonly Key[] = [],
    readonly codes: readonly Key[] = [],
  ) {}

  name(index: number): string {
    return this.names?.[index] ?? String(index + 1);
  }

  /** What `find` searches. */
  get keys(): Key[] {
    return (this.searched ??= [new Key(this.names ?? numbered(this.count, 1), this.heading, "name")]);
  }

  /** The index of the name in `cell`, or -1. */
  find(cell: Cell | undefined): number {
    for (const key of this.keys) {
      const index = key.find(cell);
      if (index >= 0) return index;
    }
    return -1;
  }

  /** Whether `cell` is a member's name or any of its IDs. */
  isKnownAs(cell: Cell | undefined): boolean {
    return this.find(cell) >= 0 || [this.ids, this.codes].some((keys) => keys.some((key) => key.find(cell) >= 0));
  }

  /** The same members, as a table that refers to them by `keys` sees them. */
  foundBy(...keys: Key[]): Side {
    const side = new Side(
      this.noun,
      this.source,
      this.count,
      this.names ?? keys[0].values,
      this.heading,
      this.ids,
      this.codes,
    );
    side.searched = keys;
    return side;
  }

  /** Gives names, in order, to a side that was listed without any. */
  adopt(names: string[]): void {
    this.names = names;
    this.searched = undefined;
  }

  unmatched(table: Table, row: number, column: number, cell: Cell | undefined): InvalidFileError {
    const name = cleanName(cell);
    if (!name) return cellError(table, row, column, `the ${this.noun}'s name is empty. Write it, or delete the entry.`);
    return cellError(table, row, column, this.describeStranger(name));
  }

  describeStranger(name: string): string {
    const known = this.names ? `: ${quoteSome(this.nearest(name), 3)}` : `, which are numbered 1 to ${this.count}`;
    return `${quote(name)} is not among the ${this.noun}s of ${this.source}${known}. Spell it the same in both, or delete it.`;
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
    const scored = this.keys[0].values.map((other) => ({ other, score: likeness(withoutAccents(other)) }));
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
