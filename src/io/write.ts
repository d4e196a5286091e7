import Papa from "papaparse";
import type { Plan } from "../index.js";
import type { Names } from "./types.js";

/** What makes a spreadsheet evaluate a cell, also after spaces and in full-width form. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell there and ignores our quotes. */
const FORMULA_AFTER_SEPARATOR = /([;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** The plan as a table of from, to and flow. A name that would be a formula gets a leading apostrophe. */
export function planToCsv({ from, to, flow }: Plan, { groupNames, placeNames }: Names = {}): string {
  const name = (names: readonly string[] | undefined, index: number): string | number =>
    names?.[index].replace(FORMULA_AFTER_SEPARATOR, "$1'") ?? index + 1;
  const rows = Array.from(flow, (amount, k) => [name(groupNames, from[k]), name(placeNames, to[k]), amount]);
  // Without the byte-order mark, Excel garbles accents.
  return `\uFEFF${Papa.unparse([["from", "to", "flow"], ...rows], { escapeFormulae: FORMULA })}\r\n`;
}
