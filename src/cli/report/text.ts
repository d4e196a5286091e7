import stringWidth from "string-width";
import type { Names } from "../../io/index.js";
import { groupName, placeName } from "../../report/study.js";

const NAME_WIDTH = { least: 12, most: 60 };

/** Text from a file must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202A-\u202E\u2066-\u2069]/gu, " ");
}

export function printNote(note: string): void {
  process.stderr.write(`Note: ${printable(note)}\n`);
}

/** Prints the sections that are not empty, with a blank line between them. */
export function printSections(sections: (string | undefined)[]): void {
  process.stdout.write(`${printable(sections.filter(Boolean).join("\n\n"))}\n`);
}

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ");
}

/** Cuts out the middle, as long names tend to differ at either end. */
function shorten(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const letters = [...text];
  for (let kept = Math.min(width, letters.length) - 1; ; kept--) {
    const tail = Math.floor(kept / 2);
    const short = `${letters.slice(0, kept - tail).join("")}…${letters.slice(letters.length - tail).join("")}`;
    if (stringWidth(short) <= width) return short;
  }
}

export function groupLabel(names: Names, index: number): string {
  return oneLine(groupName(names, index));
}

export function placeLabel(names: Names, index: number): string {
  return oneLine(placeName(names, index));
}

function decimalsFor(size: number, digits: number): number {
  return Math.min(20, Math.max(0, digits - 1 - Math.floor(Math.log10(size || 1))));
}

/** One format for a column, so that its decimal points line up: about `digits` digits of the largest value. */
export function columnFormat(values: number[], digits = 6): (value: number) => string {
  const size = values.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  if (size >= 1e18 || (size > 0 && size < 1e-6)) return (value) => (value ? value.toExponential(digits - 1) : "0");
  const most = decimalsFor(size, digits);
  const needed = (value: number): number => (/\.(\d*[1-9])/.exec(value.toFixed(most))?.[1] ?? "").length;
  const decimals = values.reduce((count, value) => Math.max(count, needed(value)), 0);
  const { format } = new Intl.NumberFormat("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    signDisplay: "negative",
  });
  return format;
}

export function formatNumber(value: number, digits = 6): string {
  return columnFormat([value], digits)(value);
}

export function formatError(value: number): string {
  return value === 0 ? "0" : value >= 1e-4 && value < 10 ? `${formatNumber(100 * value, 2)}%` : value.toExponential(1);
}

export function formatShare(part: number, whole: number): string {
  return whole ? `${((100 * part) / whole).toFixed(1)}%` : "";
}

export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Breaks each paragraph to fit a terminal. */
export function wrap(text: string): string {
  return wrapWithin(text, 0);
}

function wrapWithin(text: string, indent: number): string {
  const width = Math.max(40, Math.min(process.stdout.columns || 100, 100)) - 1 - indent;
  return text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) +`, "g"), "$1\n");
}

/** A title over its sentences; empty if there are none. */
export function indented(title: string, sentences: readonly string[]): string {
  const lines = sentences.map((sentence) => `  ${wrapWithin(oneLine(sentence), 4).replaceAll("\n", "\n    ")}`);
  return lines.length ? [title, ...lines].join("\n") : "";
}

/** Indented rows. `align` has "l" or "r" for each column, and its last letter stands for the rest. */
export function table(rows: string[][], align: string): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, k) => (widths[k] = Math.max(widths[k] ?? 0, stringWidth(cell))));
  const isText = (k: number): boolean => (align[k] ?? align.at(-1)) === "l";
  widths.forEach((width, k) => isText(k) && (widths[k] = Math.min(width, NAME_WIDTH.most)));
  // Names give way on a narrow terminal; numbers never do.
  const room = process.stdout.columns || Infinity;
  for (let excess = widths.reduce((total, width) => total + width + 2, 0) - room; excess > 0; excess--) {
    const textWidths = widths.map((width, k) => (isText(k) ? width : 0));
    const widest = Math.max(...textWidths);
    if (widest > NAME_WIDTH.least) widths[textWidths.indexOf(widest)]--;
  }
  const pad = (text: string, k: number): string => {
    const cell = shorten(text, widths[k]);
    const space = " ".repeat(widths[k] - stringWidth(cell));
    return isText(k) ? cell + space : space + cell;
  };
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

export function heading(title: string, shown: number, count: number): string {
  return shown < count ? `${title} (${formatNumber(shown)} of ${formatNumber(count)})` : title;
}
