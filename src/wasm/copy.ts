// Copies the user's numbers into memory, checking each part while it is still in the cache.
import { checkLength, checkNumber, isList, obeys, refuseValue, type Rule } from "../problem/faults.js";
import type { Shape } from "../problem/size.js";
import type { NumberArray } from "../types.js";
import type { Address } from "./kernel.js";
import type { Workspace } from "./workspace.js";

const CHUNK = 16384;
/** A matrix is transposed in tiles that fit the cache, so it needs no second copy. */
const TILE_ROWS = 16;
const TILE_COLUMNS = 6000;
const SIDES: [string, string] = ["group", "place"];

/** Numbers in memory, and their range. */
export interface Copied {
  address: Address;
  least: number;
  greatest: number;
}

export class Copier {
  private readonly range: Address;

  constructor(private readonly workspace: Workspace) {
    this.range = workspace.allocateDoubles(2);
  }

  /** `count` copies of one number. */
  constant(value: number, count: number): Copied {
    const address = this.workspace.allocateDoubles(count);
    this.workspace.doubles.fill(value, address / 8, address / 8 + count);
    return { address, least: value, greatest: value };
  }

  /** An array of `count` numbers, or one number to repeat. */
  vector(field: string, value: unknown, count: number, each: string, rule: Rule): Copied {
    if (!isList(value)) return this.constant(checkNumber(field, value, rule), count);
    const values = checkLength(field, value, count, each);
    return this.fill(count, (address) => this.write(values, address, rule, (k) => `${field}[${k}]`));
  }

  /** A flat row-major array, or an array of rows. */
  matrix(
    field: string,
    value: NumberArray,
    rows: number,
    columns: number,
    names: [string, string],
    rule: Rule,
    transposed = false,
  ): Copied {
    const writeRows = this.rowWriter(field, value, rows, columns, names, rule);
    return this.fill(rows * columns, (address) => {
      if (!transposed) return writeRows(0, rows, address);
      const { kernel } = this.workspace;
      const writeUnchecked = this.rowWriter(field, value, rows, columns, names);
      const mark = kernel.mark();
      const tile = this.workspace.allocateDoubles(TILE_ROWS * Math.min(columns, TILE_COLUMNS));
      for (let left = 0; left < columns; left += TILE_COLUMNS) {
        const width = Math.min(columns - left, TILE_COLUMNS);
        for (let first = 0; first < rows; first += TILE_ROWS) {
          const end = Math.min(rows, first + TILE_ROWS);
          writeUnchecked(first, end, tile, left, width);
          const target = address + 8 * (left * rows + first);
          const measured = kernel.transposeBand(tile, end - first, width, target, rows, this.range);
          // Writing the tile again measures it, and names any bad value.
          if (!(measured && this.rangeObeys(rule))) writeRows(first, end, tile, left, width);
        }
      }
      kernel.rewind(mark);
    });
  }

  /** Shows a matrix of routes to `take` a few rows at a time, unchecked, until it declines. Returns whether it took all. */
  stream(
    field: string,
    value: NumberArray,
    { groups, places }: Shape,
    take: (address: Address, count: number) => number,
  ): boolean {
    const writeRows = this.rowWriter(field, value, groups, places, SIDES);
    const band = Math.ceil(Math.min(groups / 8, CHUNK / places));
    const address = this.workspace.allocateDoubles(band * places);
    for (let first = 0; first < groups; first += band) {
      const end = Math.min(groups, first + band);
      writeRows(first, end, address);
      if (!take(address, (end - first) * places)) return false;
    }
    return true;
  }

  /** Checks a matrix's shape, and returns a function that writes some of its rows, or `width` columns of them. */
  private rowWriter(
    field: string,
    value: NumberArray,
    rows: number,
    columns: number,
    names: [string, string],
    rule?: Rule,
  ): (first: number, end: number, address: Address, left?: number, width?: number) => void {
    const flat = !isList(value[0]);
    if (!flat) checkLength(field, value, rows, names[0]);
    else if (value.length !== rows * columns) {
      refuseValue(field, value, `use ${rows} rows of ${columns} numbers, or one flat array of ${rows * columns}`);
    }
    const where = (k: number): string =>
      `${field}[${k}] (${names[0]} ${Math.floor(k / columns)}, ${names[1]} ${k % columns})`;
    return (first, end, address, left = 0, width = columns) => {
      if (flat && width === columns) return this.write(value, address, rule, where, first * columns, end * columns);
      for (let i = first; i < end; i++, address += 8 * width) {
        if (flat) {
          this.write(value, address, rule, where, i * columns + left, i * columns + left + width);
          continue;
        }
        const row: unknown = value[i];
        const values =
          isList(row) && row.length === columns ? row : checkLength(`${field}[${i}]`, row, columns, names[1]);
        this.write(values, address, rule, (j) => `${field}[${i}][${j}]`, left, left + width);
      }
    };
  }

  /** A field with a number for each route, in the user's order unless a matrix is to be `transposed`. */
  perRoute(field: string, value: NumberArray, shape: Shape, rule: Rule, transposed?: boolean): Copied {
    return shape.listed
      ? this.vector(field, value, shape.routes, "listed route", rule)
      : this.matrix(field, value, shape.groups, shape.places, SIDES, rule, transposed);
  }

  private fill(count: number, write: (address: Address) => void): Copied {
    const address = this.workspace.allocateDoubles(count);
    const range = this.range / 8;
    this.workspace.doubles[range] = Infinity;
    this.workspace.doubles[range + 1] = -Infinity;
    write(address);
    // Writing may have grown the memory, which empties any earlier view.
    const { doubles } = this.workspace;
    return { address, least: doubles[range], greatest: doubles[range + 1] };
  }

  private rangeObeys(rule: Rule): boolean {
    const { doubles } = this.workspace;
    return doubles[this.range / 8] >= rule.least && doubles[this.range / 8 + 1] <= rule.greatest;
  }

  /** Writes the values from index `from` up to `to`, starting at the address, and checks them if there is a rule. */
  private write(
    values: NumberArray,
    address: Address,
    rule: Rule | undefined,
    where: (index: number) => string,
    from = 0,
    to = values.length,
  ): void {
    const { doubles, kernel } = this.workspace;
    const first = address / 8 - from;
    for (let start = from; start < to; start += CHUNK) {
      const end = Math.min(to, start + CHUNK);
      if (ArrayBuffer.isView(values) && typeof values[0] === "number") {
        doubles.set(values.length > end - start ? values.subarray(start, end) : values, first + start);
      } else {
        // A typed array would turn null into 0 and "7" into 7 without a word.
        for (let k = start; k < end; k++) doubles[first + k] = typeof values[k] === "number" ? values[k] : NaN;
      }
      if (!rule) continue;
      if (kernel.inspect(8 * (first + start), end - start, this.range) && this.rangeObeys(rule)) continue;
      for (let k = start; k < end; k++) if (!obeys(values[k], rule)) refuseValue(where(k), values[k], rule.remedy);
    }
  }
}
