import { InvalidFileError } from "../errors.js";
import { checkInflation, checkSize, MAX_WORKBOOK_CELLS } from "../limits.js";
import { type Cell, type Row, type Table, toRow } from "../tables/table.js";
import type { InputFile } from "../types.js";
import { addressOf, durationsAsText, durationStyles, exposeFailedCells, extent, formulaResults } from "./sheet-xml.js";
import { mergedRanges, type Range, tagPattern, tags, withAddresses } from "./sheet-xml.js";

export interface Sheet {
  name: string;
  table: Table;
  isHidden: boolean;
  /** To be shown if the sheet is used. */
  notes: string[];
}

/** What a worksheet's XML says beside its values. */
interface Tab {
  isHidden: boolean;
  merged: Range[];
  /** A formula whose saved 0 may be no result. */
  doubtfulZero?: string;
}

/** The sheets that hold anything. The libraries load on first use, as most runs read no workbook. */
export async function readWorkbook(file: InputFile): Promise<Sheet[]> {
  checkSize(file.name, file.bytes.length, "a workbook");
  const { default: readXlsxFile } = await import("read-excel-file/universal");
  try {
    const { archive, tabs } = await repack(file);
    const sheets = await readXlsxFile(archive);
    return sheets.flatMap(({ sheet: name, data }, k) => {
      const { isHidden, merged, doubtfulZero } = tabs[k];
      const rows = data.flatMap((cells, k) => toRow(k + 1, cells.map(toCell)) ?? []);
      const label = `${file.name}, sheet ${name}`;
      const notes = [];
      if (isHidden) notes.push(`${label} is hidden, but was used. If it is out of date, delete or rename it.`);
      if (doubtfulZero) {
        notes.push(
          `${label}: the formula in ${doubtfulZero} was read as 0, but may never have been calculated. Open the workbook, recalculate it and save it.`,
        );
      }
      const table = { label, rows: () => rows, mergedWith: mergeFinder(merged, rows) };
      return rows.length ? { name, table, isHidden, notes } : [];
    });
  } catch (error) {
    if (error instanceof InvalidFileError) throw error;
    // The library trips over broken XML with a TypeError, whose words would mean nothing to the reader.
    const { name, message } = error as Error;
    throw new InvalidFileError(
      `${file.name}: the workbook is damaged (${name === "TypeError" ? "its XML is incomplete" : message}). Save it again as xlsx, or its sheets as CSV.`,
    );
  }
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return `date ${value.toJSON()?.slice(0, 10)}`;
  return typeof value === "number" ? value : String(value ?? "");
}

/** Ranges never overlap, so in each column the one that covers a row is found by bisection. */
function mergeFinder(ranges: Range[], rows: Row[]): Table["mergedWith"] {
  if (!ranges.length) return undefined;
  const byNumber = new Map(rows.map((row) => [row.number, row]));
  const byColumn = new Map<number, Range[]>();
  ranges.sort((a, b) => a.top - b.top);
  return (row, column) => {
    const stack = byColumn.get(column) ?? ranges.filter(({ left, right }) => left <= column && column <= right);
    byColumn.set(column, stack);
    let low = 0;
    for (let high = stack.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (stack[middle].bottom < row) low = middle + 1;
      else high = middle;
    }
    const range = stack.at(low);
    if (!range || range.top > row || (range.top === row && range.left === column)) return undefined;
    const value = byNumber.get(range.top)?.cells[range.left] ?? "";
    return value === "" ? undefined : { address: addressOf(range), value };
  };
}

/** The workbook's XML alone, checked against the limits, which the xlsx library does not have. */
async function repack({ name, bytes }: InputFile): Promise<{ archive: ArrayBuffer; tabs: Tab[] }> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import("fflate");
  const archive = bytes.subarray(0, bytes.length);
  const isXml = (entry: { name: string }): boolean => /\.(xml|rels)$/i.test(entry.name);

  // fflate never inflates an entry past its declared size, so the declared sizes bound the memory.
  let [zipped, unzipped] = [0, 0];
  unzipSync(archive, {
    filter(entry) {
      if (!isXml(entry)) return false;
      zipped += entry.size;
      unzipped += Math.max(entry.size, entry.originalSize);
      return false;
    },
  });
  checkSize(name, unzipped, "an unzipped workbook");
  checkInflation(name, Math.min(zipped, archive.length), unzipped);

  const entries = unzipSync(archive, { filter: isXml });
  if (!entries["xl/workbook.xml"]) {
    throw new InvalidFileError(`${name}: this is a zip archive but not an xlsx workbook. Save it as xlsx or CSV.`);
  }
  const text = (path: string): string => (Object.hasOwn(entries, path) ? strFromU8(entries[path]) : "");
  const workbook = text("xl/workbook.xml");
  const links = tags(text("xl/_rels/workbook.xml.rels"), "Relationship");
  const pathOf = ({ Target = "" }: (typeof links)[number]): string =>
    Target[0] === "/" ? Target.slice(1) : `xl/${Target}`;
  const paths = new Map(
    links.filter(({ Type }) => Type?.endsWith("/worksheet")).map((link) => [link.Id, pathOf(link)]),
  );
  const styles = links.find(({ Type }) => Type?.endsWith("/styles"));
  const durations = durationStyles(text(styles ? pathOf(styles) : "xl/styles.xml"));

  let cells = 0;
  const seen = new Set<string>();
  const sheets = tags(workbook, "sheet")
    .filter((sheet) => sheet.name)
    .flatMap(({ id, state = "visible" }) => {
      const path = paths.get(id);
      if (path === undefined) return [];
      if (seen.has(path)) throw new Error("two tabs share one sheet");
      seen.add(path);
      const stored = text(path);
      const xml = withAddresses(stored);
      if ((cells += extent(xml)) > MAX_WORKBOOK_CELLS) {
        throw new InvalidFileError(
          `${name}: the sheets span more than ${MAX_WORKBOOK_CELLS} cells. Delete stray cells far from the tables, or give the tables as CSV.`,
        );
      }
      return { path, xml, isRewritten: xml !== stored, isHidden: state !== "visible", ...formulaResults(xml) };
    });

  // The library fails on a tab that holds only a chart, and passes over one that has no name.
  const isWorksheet = (tag: string): boolean => paths.has(tags(tag, "sheet").at(0)?.id);
  entries["xl/workbook.xml"] = strToU8(
    workbook.replace(tagPattern("sheet"), (tag) => (isWorksheet(tag) ? tag : tag.replace(/\sname=/, " chart="))),
  );

  // XlsxWriter and its like store 0 for each formula, and leave it to the spreadsheet to calculate on opening.
  const awaitsCalculation = tags(workbook, "calcPr").some(({ fullCalcOnLoad = "" }) =>
    /^(1|true)$/.test(fullCalcOnLoad),
  );
  const distrustsZero = awaitsCalculation && !sheets.some(({ hasOthers }) => hasOthers);
  const tabs = sheets.map(({ path, xml, isRewritten, isHidden, firstZero }): Tab => {
    const exposed = durationsAsText(exposeFailedCells(xml, distrustsZero), durations);
    if (exposed !== xml || isRewritten) entries[path] = strToU8(exposed);
    const doubtfulZero = awaitsCalculation && !distrustsZero ? firstZero : undefined;
    return { isHidden, merged: mergedRanges(xml), doubtfulZero };
  });
  return { archive: zipSync(entries, { level: 0 }).buffer as ArrayBuffer, tabs };
}
