import { Heading } from "./headings.js";
import type { ListLayout } from "./list-layout.js";
import { isNumeric } from "./numbers.js";
import { cleanName, withoutCase } from "./side.js";
import type { Cell } from "./table.js";
import { keyword } from "./vocabulary.js";

/** The numbers that a GIS or a script gives to rows, which other tables are less likely to use. */
const AUTOMATIC_ID = /^(|fid|oid|objectid|ogcfid|index)$/;
/** Each is kept in memory for the whole list. */
const MAX_CODES = 4;

/**
 * Claims the column of a list's names, and the others that tell its rows apart.
 * @param headed The column under one of `NAME_WORDS`, already claimed.
 * @param firstValue Numbers under no known heading are names only to the left of this column.
 */
export function takeNames(
  layout: ListLayout,
  headed: number | undefined,
  firstValue: number,
): { name?: number; ids: number[] } {
  const headingOf = (column: number): Heading => layout.headings[column] ?? new Heading("");
  const isUnique = (column: number): boolean => {
    const cells = layout.cells(column).map((cell) => withoutCase(cleanName(cell)));
    const names = cells.filter((name) => !name.includes("total"));
    return cells.length > layout.sample.length / 2 && new Set(names).size === names.length;
  };
  const texts = layout.free("text");
  const ids = layout.free(undefined, (heading) => heading.isId).filter(isUnique);
  const indexes = layout.free().filter((column) => layout.isIndex(column) && isUnique(column));

  const couldName = (column: number): boolean => !headingOf(column).isAttribute || headingOf(column).isOwnName;
  const first =
    (headed !== undefined && layout.cells(headed).length ? headed : undefined) ??
    texts.find(couldName) ??
    ids.at(0) ??
    texts.find(isUnique) ??
    layout.free().find((column) => column < firstValue && (!layout.header || isUnique(column)));
  if (first === undefined) return { ids: [] };

  // Under a heading that says "name", a repeat is a fault. Elsewhere it shows that the names are in another column.
  let name = first;
  if (!headingOf(first).isName) {
    const own = texts.filter((column) => headingOf(column).isOwnName && isUnique(column));
    const better = own.find((column) => headingOf(column).isName) ?? own.at(0);
    const named = better ?? texts.find((column) => headingOf(column).isName);
    if (!isUnique(first)) name = named ?? ids.at(0) ?? texts.slice(0, 1).find(isUnique) ?? first;
    else if (headingOf(first).isId || layout.cells(first).every(isNumeric)) name = named ?? first;
    else if (first !== headed && !headingOf(first).isOwnName) name = better ?? first;
  }

  if (headed !== undefined) layout.release(headed);
  const isAutomatic = (column: number): number => Number(AUTOMATIC_ID.test(keyword(layout.heading(column))));
  const others = [...new Set([...(isUnique(first) ? [first] : []), ...ids, ...indexes])]
    .filter((column) => column !== name)
    .sort((a, b) => isAutomatic(a) - isAutomatic(b));
  return { name: layout.claim(name), ids: others.map((column) => layout.claim(column)) };
}

/** The unclaimed columns of codes such as E0100 or 28001, whose headings do not say that they are IDs. */
export function findCodes(layout: ListLayout): number[] {
  const isCode = (cell: Cell): boolean => /^[\w-]{1,40}$/.test(String(cell)) && /\d/.test(String(cell));
  const holdsCodes = (column: number): boolean =>
    new Set(layout.cells(column).filter(isCode)).size === layout.sample.length;
  return layout
    .free(undefined, (heading) => heading.words.length > 0 && !heading.isCount && !heading.isMeasure)
    .filter(holdsCodes)
    .slice(0, MAX_CODES);
}
