import Papa from "papaparse";
import { InvalidFileError } from "../errors.js";
import { MAX_ROW_CHARACTERS, MEBIBYTE } from "../limits.js";
import { isValue } from "../tables/numbers.js";
import { type Row, type Table, toRow } from "../tables/table.js";
import type { InputFile } from "../types.js";
import { decodeChunks } from "./text.js";

const SAMPLE_CHARACTERS = 1 << 18;
/** Excel's way to declare the separator. */
const SEPARATOR_LINE = /^"?sep=([,;|\t])"?\s*?[\r\n]/i;
/** The first two lines from R's `write.table`: it may part cells by spaces, and gives its row numbers no heading. */
const R_TABLE =
  /^"[^"\r\n]*"([ ,;\t])(?:"[^"\r\n]*"\1){0,9999}"[^"\r\n]*"\r?\n"[^"\r\n]*"\1(?:[^"\r\n]|"[^"\r\n]*"){1,99999}(?=[\r\n])/;
/** What psql prints under the header, and under the last row. */
const PSQL_RULE = /^(-+\+[-+]+|\(\d+ (rows?|filas?)\))$/;

/** A table that parses its file afresh, a chunk at a time, whenever its rows are asked for. */
export function csvTable({ name, bytes }: InputFile, encoding: string): Table {
  let sample = "";
  for (const chunk of decodeChunks(bytes, encoding)) if ((sample += chunk).length > SAMPLE_CHARACTERS) break;
  const declared = SEPARATOR_LINE.exec(sample)?.[1];
  const byR = R_TABLE.exec(sample);
  const delimiter = declared ?? byR?.[1] ?? detectDelimiter(sample);
  const [header, record] = byR ? parseRows(name, [byR[0]], delimiter) : [];
  const lacksCorner = record?.cells[0] === "1" && record.cells.length === header.cells.length + 1;
  const isPrinted = delimiter === "|" && PSQL_RULE.test(sample.split(/[\r\n]+/, 2)[1]);
  return {
    label: name,
    delimiter,
    *rows() {
      for (const row of parseRows(name, decodeChunks(bytes, encoding), delimiter)) {
        if (lacksCorner && row.number === 1) row.cells.unshift("");
        if (isPrinted && row.cells.length === 1 && PSQL_RULE.test(String(row.cells[0]))) continue;
        if (!declared || row.number > 1) yield row;
      }
    },
  };
}

/** Commas also occur in numbers and titles, so any other separator wins if it sets numbers apart nearly as often. */
function detectDelimiter(sample: string): string {
  const lines = sample
    .replace(/"[^"]*"/g, (quoted) => (isValue(quoted.slice(1, -1).trim()) ? "0" : "text"))
    .split(/[\r\n]+/, 200);
  const score = (delimiter: string): number =>
    lines.filter((line) => {
      const cells = line.split(delimiter, 50).map((cell) => cell.trim());
      return cells.length > 1 && !cells[0].endsWith(",") && cells.some(isValue);
    }).length;
  const commas = score(",");
  const others = ["\t", ";", "|"];
  return (
    others.find((delimiter) => score(delimiter) > commas / 2) ??
    others.find((delimiter) => lines.every((line) => !line.trim() || line.includes(delimiter))) ??
    ","
  );
}

function* parseRows(name: string, chunks: Iterable<string>, delimiter: string): Generator<Row> {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  // Papa takes a quote as text when a space comes before it.
  const quotedField = new RegExp(`(^|[\n${delimiter}]) *("[^"]*(?:""[^"]*)*"?)`, "g");
  let pending = "";
  let rowsRead = 0;

  function* flush(more: boolean): Generator<Row> {
    if (delimiter !== " " && pending.includes(' "')) pending = pending.replace(quotedField, "$1$2");
    const { data, errors, meta } = parser.parse(pending, 0, more) as Papa.ParseResult<string[]>;
    pending = pending.slice(meta.cursor);
    // An error in the unfinished last row may only mean that the chunk ends there.
    const broken = errors.find(({ row = 0 }) => row < data.length)?.row;
    if (broken !== undefined || pending.length > MAX_ROW_CHARACTERS) {
      const cause = broken === undefined ? `the row is over ${MAX_ROW_CHARACTERS / MEBIBYTE} MiB long, or ` : "";
      throw new InvalidFileError(
        `${name}, row ${rowsRead + (broken ?? data.length) + 1}: ${cause}a quoted cell is not closed properly. Close the quote, and write a quote inside a cell as "".`,
      );
    }
    for (const cells of data) {
      const row = toRow(++rowsRead, cells);
      if (row) yield row;
    }
  }

  let afterReturn = false;
  let flushAt = 0;
  for (const chunk of chunks) {
    pending += (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).replace(/\r\n?/g, "\n");
    afterReturn = chunk.endsWith("\r");
    if (pending.length < flushAt) continue;
    yield* flush(true);
    // Doubling keeps a row that spans many chunks from being parsed once for each.
    flushAt = 2 * pending.length;
  }
  pending += "\n";
  yield* flush(false);
}
