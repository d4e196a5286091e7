// What the xlsx library does not report, or reads as something harmless, is found in the XML beforehand.
import { columnLetters, UNCALCULATED } from "../tables/table.js";

export interface Range {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

const FORMULA_CELL =
  /<c (?![^<>]*t="str")[^<>]*?\b(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v>([^<]*)<\/v>)?<\/c>/g;
/** h:mm, h:mm:ss, mm:ss, [h]:mm:ss and mm:ss.0. */
const BUILT_IN_DURATIONS = ["20", "21", "45", "46", "47"];

export function tagPattern(name: string): RegExp {
  return new RegExp(`<(?:\\w+:)?${name}((?:\\s+[\\w:.-]+\\s*=\\s*(?:"[^"<]*"|'[^'<]*'))*)\\s*/?>`, "g");
}

/** The attributes of each `name` tag, without their prefixes. */
export function tags(xml: string, name: string): Record<string, string | undefined>[] {
  return [...xml.matchAll(tagPattern(name))].map(([, text]) => {
    const attributes = [...text.matchAll(/\s(?:\w+:)?([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
    return Object.fromEntries(attributes.map(([, key, double, single]) => [key, double ?? single]));
  });
}

function columnNumber(letters: string): number {
  let column = 0;
  for (let k = 0; k < letters.length; k++) column = column * 26 + letters.charCodeAt(k) - 64;
  return column;
}

/** A cell's address is optional, but the library needs it. */
export function withAddresses(xml: string): string {
  const first = /<c(\s[^<>]*)?>/.exec(xml);
  if (!first || /\sr=/.test(first[0])) return xml;
  let [row, column] = [0, 0];
  return xml.replace(/<(row|c)(\s[^<>]*)?(?<!\/)(\/?)>/g, (tag, name: string, attributes = "", end: string) => {
    const given = /\sr=["']([A-Z]*)(\d+)/.exec(attributes);
    if (name === "row") [row, column] = [given ? Number(given[2]) : row + 1, 0];
    else column = given ? columnNumber(given[1]) : column + 1;
    return given ? tag : `<${name} r="${name === "c" ? columnLetters(column - 1) : ""}${row}"${attributes}${end}>`;
  });
}

/** The cells of the rectangle from A1 to the last value, all of which the library allocates. */
export function extent(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, row] of xml.matchAll(/<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g)) rows = Math.max(rows, Number(row));
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>/]*>/g)) {
    columns = Math.max(columns, columnNumber(letters));
    rows = Math.max(rows, Number(row));
  }
  return rows * columns;
}

/** Columns count from 0, as in a table's rows. */
export function mergedRanges(xml: string): Range[] {
  if (!xml.includes("mergeCell")) return [];
  return tags(xml, "mergeCell").flatMap(({ ref = "" }) => {
    const [, left, top, right, bottom] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(ref) ?? [];
    return left ? { top: +top, left: columnNumber(left) - 1, bottom: +bottom, right: columnNumber(right) - 1 } : [];
  });
}

export function addressOf({ top, left }: Range): string {
  return columnLetters(left) + top;
}

/** The first formula whose saved result is 0, and whether any has another. */
export function formulaResults(xml: string): { firstZero?: string; hasOthers: boolean } {
  let firstZero: string | undefined;
  let hasOthers = false;
  for (const [, address, result] of xml.includes("<f") ? xml.matchAll(FORMULA_CELL) : []) {
    if (result && Number(result) === 0) firstZero ??= address.slice(3, -1);
    else hasOthers ||= Boolean(result);
  }
  return { firstZero, hasOthers };
}

/**
 * The library reads #N/A, and a formula that was never calculated, as empty, which could pass for "forbidden".
 * @param distrustsZero A saved 0 only holds the place of a result.
 */
export function exposeFailedCells(xml: string, distrustsZero: boolean): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']/g, '$1"str"')
    .replace(FORMULA_CELL, (cell, address: string, result?: string) =>
      !result || (distrustsZero && Number(result) === 0) ? `<c ${address} t="str"><v>${UNCALCULATED}</v></c>` : cell,
    );
}

/** The cell styles that show a number of days as hours and minutes, with no date and no AM or PM. */
export function durationStyles(styles: string): Set<string> {
  const formats = new Set(BUILT_IN_DURATIONS);
  for (const { numFmtId = "", formatCode = "" } of tags(styles, "numFmt")) {
    const code = formatCode.slice(0, 255).replace(/&quot;.*?&quot;|\\.|\[(?![hms]+\])[^\]]*\]|;@$/gi, "");
    // Excel's own "Time" format names the system's, which it stores with an AM/PM that most do not show.
    if (/^\[\$-(F400|x-systime)\]/i.test(formatCode)) formats.add(numFmtId);
    if (/^[hms[\]:.0 ]+$/i.test(code) && /[hs]|\[m/i.test(code)) formats.add(numFmtId);
  }
  const start = styles.search(/<(\w+:)?cellXfs/);
  const cellStyles = start < 0 ? [] : tags(styles.slice(start), "xf");
  return new Set(cellStyles.flatMap(({ numFmtId = "" }, k) => (formats.has(numFmtId) ? String(k) : [])));
}

/** The library would turn a duration into a date in 1899. */
export function durationsAsText(xml: string, styles: Set<string>): string {
  if (!styles.size) return xml;
  return xml.replace(
    /<c ([^<>]*)>(?:<f\b[^<>]*(?:\/>|>[^<]*<\/f>))?<v>([^<]+)<\/v><\/c>/g,
    (cell, attributes: string, days: string) => {
      const style = /\bs="(\d+)"/.exec(attributes)?.[1] ?? "0";
      if (!styles.has(style) || /\bt="(?!n")/.test(attributes) || !(Number(days) >= 0)) return cell;
      const milliseconds = Math.round(Number(days) * 86_400_000);
      const [hours, minutes, seconds] = [
        Math.floor(milliseconds / 3_600_000),
        Math.floor(milliseconds / 60_000) % 60,
        (milliseconds % 60_000) / 1000,
      ];
      const twoDigits = (value: number): string => (value < 10 ? `0${value}` : String(value));
      const text = `${hours}:${twoDigits(minutes)}${seconds ? `:${twoDigits(seconds)}` : ""}`;
      return `<c ${/\br="\w+"/.exec(attributes)?.[0] ?? ""} t="str"><v>${text}</v></c>`;
    },
  );
}
