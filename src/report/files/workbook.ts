import type { Cell as SheetCell, Row } from "write-excel-file/universal";
import type { Answer } from "../answer.js";
import type { Findings } from "../findings.js";
import { whole } from "../format.js";
import { PRICE_MEANINGS } from "../seat-savings.js";
import { type Cell, type Table, textColumns, titleOf } from "../table.js";
import { groupRecords, placeRecords, type Records, routeRecords } from "./records.js";

/** The workbook is made in memory, at a few hundred bytes a cell. */
const MOST_CELLS = 2e6;
/** Excel calls a workbook with a longer cell damaged. */
const LONGEST_TEXT = 32_767;
const SUMMARY_WIDTHS = [26, 22, 14, 12];
const LINE_HEIGHT = 15;
const HEADER = { fontWeight: "bold", backgroundColor: "#E9F1F9" } as const;

/** Stored and formatted as text, so that it is no formula even after an edit. */
function text(value: string, style = {}): SheetCell {
  // The writer looks strings up in a plain object, where "constructor" is taken. It drops the NUL.
  const safe = value in {} ? `${value}\0` : value.slice(0, LONGEST_TEXT);
  return { value: safe, type: String, format: "@", ...style };
}

function cellOf(cell: Cell, format: string): SheetCell {
  if (typeof cell === "string") return text(cell);
  if (typeof cell === "object") return { value: cell.share, format: "0.0%" };
  return cell !== undefined && Number.isFinite(cell) ? { value: cell, format } : null;
}

/** One format for a column. The values keep all their digits. */
function formatOf(cells: Cell[]): string {
  const numbers = cells.filter((cell) => typeof cell === "number");
  if (numbers.every((value) => Math.abs(value - Math.round(value)) <= 1e-8 * Math.abs(value))) return "#,##0";
  return numbers.some((value) => Math.abs(value) >= 1) ? "#,##0.00" : "General";
}

function tableRows(table: Table): Row[] {
  const { headings, rows } = table;
  const isText = textColumns(table);
  const formats = headings.map((_, k) => formatOf(rows.map((row) => row[k])));
  return [
    headings.map((heading, k) => text(heading, { ...HEADER, align: isText[k] ? "left" : "right" })),
    ...rows.map((row) => row.map((cell, k) => cellOf(cell, formats[k]))),
  ];
}

function summaryRows(findings: Findings): Row[] {
  const { description, size, status, cautions, changes, places } = findings;
  const letters = SUMMARY_WIDTHS.reduce((total, width) => total + width);
  // A spreadsheet does not fit a merged row to its text. It also hides a long cell that is formatted as text.
  const sentence = (words: string): Row => [
    text(words, {
      format: undefined,
      columnSpan: SUMMARY_WIDTHS.length,
      wrap: true,
      alignVertical: "top",
      height: Math.min(400, LINE_HEIGHT * Math.ceil(words.length / letters)),
    }),
  ];
  const section = (title: string, rows: Row[]): Row[] =>
    rows.length ? [[], [text(title, { fontWeight: "bold" })], ...rows] : [];
  const prose = (title: string, sentences: string[] = []): Row[] => section(title, sentences.map(sentence));
  const table = (own: Table | undefined): Row[] => (own?.rows.length ? section(titleOf(own), tableRows(own)) : []);
  return [
    [text("Assignment plan", { fontWeight: "bold", fontSize: 14, height: 22 })],
    ...[...description.split("\n").filter(Boolean), size, status, ...cautions].map(sentence),
    ...prose("Against today", changes?.verdict),
    ...prose("Rules that today's assignment breaks", changes?.broken),
    ...[
      findings.trips,
      findings.costs,
      findings.furthest,
      findings.unserved,
      changes?.gainers,
      changes?.losers,
    ].flatMap(table),
    ...prose("Assumptions", findings.assumptions),
    ...prose("Prices on the sheet of places", [PRICE_MEANINGS[places.meaning]]),
    ...prose("How the files were read", findings.sources),
  ];
}

function sheetOf(sheet: string, { count, fields }: Records): { sheet: string; data: Row[] } & Record<string, unknown> {
  const rows = Array.from({ length: count }, (_, k) =>
    fields.map(({ value, isShare }): Cell => {
      const cell = value(k);
      return isShare && typeof cell === "number" ? { share: cell } : cell;
    }),
  );
  const widthOf = (cell: Cell): number => (typeof cell === "string" ? cell.length : 11);
  const columns = fields.map(({ heading }, k) => ({
    width:
      3 +
      Math.min(
        50,
        rows.reduce((most, row) => Math.max(most, widthOf(row[k])), heading.length),
      ),
  }));
  const data = tableRows({ title: sheet, headings: fields.map(({ heading }) => heading), rows });
  return { sheet, data, columns, stickyRowsCount: 1, orientation: "landscape" };
}

/** Sheets for the summary, the routes, the groups and the places. */
export async function workbookOf(answer: Answer, findings: Findings): Promise<Blob> {
  const lists = { Routes: routeRecords(answer), Groups: groupRecords(answer), Places: placeRecords(answer) };
  const cells = Object.values(lists).reduce((total, { count, fields }) => total + count * fields.length, 0);
  if (cells > MOST_CELLS) {
    throw new Error(
      `The workbook would have ${whole(cells)} cells, and the limit is ${whole(MOST_CELLS)}. Save the plan as CSV.`,
    );
  }
  const { default: writeExcelFile } = await import("write-excel-file/universal");
  const columns = SUMMARY_WIDTHS.map((width) => ({ width }));
  return writeExcelFile(
    [
      { sheet: "Summary", data: summaryRows(findings), columns, showGridLines: false, orientation: "landscape" },
      ...Object.entries(lists).map(([name, records]) => sheetOf(name, records)),
    ],
    { fontFamily: "Calibri", fontSize: 11 },
  ).toBlob();
}
