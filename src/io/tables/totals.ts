import { quote, quoteSome } from "../errors.js";
import { type Cell, cellError, type Context, rowName, type Table } from "./table.js";
import { keyword } from "./vocabulary.js";

const TOTAL = /^((grand|gran|sub)?total(s|e|es|general)?|sum|suma|summe|gesamt)$/;
const SUBTOTAL = /(?<!\p{L})sub[ _-]?total(s|es)?(?!\p{L})/iu;
const TOTAL_WORD = /(?<!\p{L})(total(s|es)?|sum|suma)(?!\p{L})/iu;
const WHOLE_WORD =
  /(?<!\p{L})(all|overall|combined|whole|region|región|province|provincia|tod[oa]s?|conjunto)(?!\p{L})/iu;
/** It names a whole only where the row above is not one too. */
const AREA_WORD =
  /(?<!\p{L})(countr?y|district|borough|area|zone|national|condado|distrito|comarca|departamento|área|zona|nacional|país)(?!\p{L})/iu;

export function isTotal(name: Cell | undefined): boolean {
  const text = String(name ?? "");
  return /tot|sum|gesamt/i.test(text) && (TOTAL.test(keyword(text)) || SUBTOTAL.test(text));
}

/** Throws unless totals are to be skipped. */
export function skipTotal(table: Table, row: number, column: number, name: Cell, { options }: Context): void {
  if (options.skipTotals) return;
  const message = `${name === "" ? "this row" : quote(name)} looks like a total, which would count everything twice. Delete it or skip totals; if it is a real name, change it.`;
  throw cellError(table, row, column, message, "skipTotals");
}

export interface Entries {
  rows: number[];
  labels: string[];
  sizes: number[];
  /** The entries that lack something that real ones have, such as coordinates. */
  incomplete: Set<number>;
}

const same = (a: number, b: number): boolean => b > 0 && Math.abs(a - b) <= 1e-6 * b;
const commonDivisor = (a: number, b: number): number => (b ? commonDivisor(b, a % b) : a);
/** The odds against a chance sum at which one draws a note. */
const CHANCE = 50;

/**
 * The entries of a list to leave out, because they add up others. Small sums occur by chance (120, 80, 200), so a sum
 * alone counts only if it has three terms, if its figures are not round, or if the whole list is made of such blocks.
 */
export function findTotals(table: Table, column: number, entries: Entries, context: Context): Set<number> {
  const { rows, labels, sizes, incomplete } = entries;
  const sure = new Set<number>();
  const closing = blocksOf(sizes);
  const opening = closing.length ? [] : blocksOf(sizes.toReversed()).map((k) => sizes.length - 1 - k);
  const likely = new Set<number>([...closing, ...opening]);
  // Two terms suffice where the figures are too fine to add up by chance anywhere in the list.
  const step = sizes.reduce((divisor, size) => commonDivisor(divisor, Math.round(size)), 0) || 1;
  const isTelling = (k: number): boolean =>
    WHOLE_WORD.test(labels[k]) ||
    (AREA_WORD.test(labels[k]) && !AREA_WORD.test(labels[k - 1])) ||
    sizes[k] / step > CHANCE * sizes.length;
  const called: number[] = [];
  let [block, terms, all] = [0, 0, 0];
  sizes.forEach((size, k) => {
    const isCalledTotal = TOTAL_WORD.test(labels[k]);
    const addsUp =
      same(size, block) || same(size, all) || ((k === 0 || isCalledTotal) && addsUpBelow(sizes, k, isCalledTotal));
    if (addsUp && (isCalledTotal || (incomplete.has(k) && (terms > 1 || sure.size > 0)))) sure.add(k);
    else if (addsUp && (k === 0 || terms > 2 || (terms > 1 && isTelling(k)))) likely.add(k);
    else if (isCalledTotal && terms > 1 && Math.abs(size - block) < 0.1 * block) likely.add(k);
    else if (isCalledTotal && terms > 1 && size > 0.5 * block) called.push(k);
    if (sure.has(k) || likely.has(k)) block = terms = 0;
    else [block, terms, all] = [block + size, terms + 1, all + size];
  });

  for (const k of sure) skipTotal(table, rows[k], column, labels[k], context);
  if (called.length) {
    context.notes.push(
      `${table.label}, ${rowName(table, rows[called[0]])}: ${quoteSome(called.map((k) => labels[k]))} was counted, as it is not the sum of the rows beside it. If it is a total, delete it.`,
    );
  }
  const doubtful = [...likely].filter((k) => !sure.has(k)).sort((a, b) => a - b);
  if (!doubtful.length) return sure;
  const where = `${table.label}, ${rowName(table, rows[doubtful[0]])}`;
  const who = `${quoteSome(doubtful.map((k) => labels[k]))} ${doubtful.length > 1 ? "each look" : "looks"} like a subtotal, the sum of the rows beside it`;
  if (!context.options.skipTotals) {
    context.notes.push(
      `${where}: ${who}, but was counted. If it is a total, delete it or skip totals (--skip-totals).`,
    );
    return sure;
  }
  context.notes.push(`${where}: ${who}, and was skipped.`);
  return new Set([...sure, ...doubtful]);
}

/** Whether entry `k` is the sum of all below it, or with `anyRun` of the next few. */
function addsUpBelow(sizes: number[], k: number, anyRun: boolean): boolean {
  const last = anyRun ? Math.min(sizes.length, k + 10_000) : sizes.length;
  let sum = 0;
  for (let next = k + 1; next < last && sum < sizes[k]; next++) {
    sum += sizes[next];
    if (same(sum, sizes[k])) return anyRun ? next - k > 1 : next === sizes.length - 1 && next - k > 2;
  }
  return false;
}

/** The sums, if the list is two or more blocks that each end in theirs, and perhaps a grand total. */
function blocksOf(sizes: number[]): number[] {
  const sums: number[] = [];
  let [block, terms, all] = [0, 0, 0];
  sizes.forEach((size, k) => {
    const isLast = k === sizes.length - 1;
    if ((same(size, block) && (terms > 1 || isLast)) || (isLast && !terms && same(size, all))) {
      sums.push(k);
      block = terms = 0;
    } else [block, terms, all] = [block + size, terms + 1, all + size];
  });
  return sums.length > 1 && !terms ? sums : [];
}
