import { InvalidFileError } from "../errors.js";
import { checkSize, MAX_WORKBOOK_CELLS } from "../limits.js";
import { type Cell, type Table, toRow } from "../tables/table.js";
import type { InputFile } from "../types.js";

export interface Sheet {
  name: string;
  table: Table;
}

/** The sheets that hold anything. The libraries load on first use, as most runs read no workbook. */
export async function readWorkbook(file: InputFile): Promise<Sheet[]> {
  checkSize(file.name, file.bytes.length, "a workbook");
  const { default: readXlsxFile } = await import("read-excel-file/universal");
  try {
    const sheets = await readXlsxFile(await repack(file));
    return sheets.flatMap(({ sheet: name, data }) => {
      const rows = data.flatMap((cells, k) => toRow(k + 1, cells.map(toCell)) ?? []);
      return rows.length ? { name, table: { label: `${file.name}, sheet ${name}`, rows: () => rows } } : [];
    });
  } catch (error) {
    if (error instanceof InvalidFileError) throw error;
    throw new InvalidFileError(
      `${file.name}: the workbook is damaged (${(error as Error).message}). Save it again as xlsx, or its sheets as CSV.`,
    );
  }
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return `date ${value.toJSON()?.slice(0, 10)}`;
  return typeof value === "number" ? value : String(value ?? "");
}

/** The workbook's XML alone, checked against the limits, which the xlsx library does not have. */
async function repack({ name, bytes }: InputFile): Promise<ArrayBuffer> {
  const { strFromU8, strToU8, unzipSync, zipSync } = await import("fflate");
  const archive = bytes.subarray(0, bytes.length);
  const isXml = (entry: { name: string }): boolean => /\.(xml|rels)$/i.test(entry.name);

  // fflate never inflates an entry past its declared size, so the declared sizes bound the memory.
  let unzipped = 0;
  unzipSync(archive, {
    filter(entry) {
      if (isXml(entry)) unzipped += Math.max(entry.size, entry.originalSize);
      return false;
    },
  });
  checkSize(name, unzipped, "an unzipped workbook");

  const entries = unzipSync(archive, { filter: isXml });
  if (!entries["xl/workbook.xml"]) {
    throw new InvalidFileError(`${name}: this is a zip archive but not an xlsx workbook. Save it as xlsx or CSV.`);
  }
  let cells = 0;
  for (const path of Object.keys(entries).filter((path) => path.includes("worksheets/"))) {
    const xml = strFromU8(entries[path]);
    if ((cells += extent(xml)) > MAX_WORKBOOK_CELLS) {
      throw new InvalidFileError(
        `${name}: the sheets span more than ${MAX_WORKBOOK_CELLS} cells. Delete stray cells far from the tables, or give the tables as CSV.`,
      );
    }
    const exposed = exposeFailedCells(xml);
    if (exposed !== xml) entries[path] = strToU8(exposed);
  }
  return zipSync(entries, { level: 0 }).buffer as ArrayBuffer;
}

/** The cells of the rectangle from A1 to the last value, all of which the library allocates. */
function extent(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, row] of xml.matchAll(/<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g)) rows = Math.max(rows, Number(row));
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>/]*>/g)) {
    let column = 0;
    for (let k = 0; k < letters.length; k++) column = column * 26 + letters.charCodeAt(k) - 64;
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(row));
  }
  return rows * columns;
}

/** The library reads #N/A, and a formula that was never calculated, as empty, which could pass for "forbidden". */
function exposeFailedCells(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']/g, '$1"str"')
    .replace(
      /<c (?![^<>]*t="str")[^<>]*?\b(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>#formula without a saved result</v></c>',
    );
}
