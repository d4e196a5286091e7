import { InvalidFileError } from "./errors.js";

export const MEBIBYTE = 2 ** 20;

/** In bytes. Only CSV is read in pieces; the others must fit in one string or buffer. */
const SIZE_LIMITS = {
  "a CSV file": 1024 * MEBIBYTE,
  "a JSON file": 256 * MEBIBYTE,
  "a workbook": 64 * MEBIBYTE,
  "an unzipped workbook": 256 * MEBIBYTE,
};

export const MAX_ROW_CHARACTERS = 16 * MEBIBYTE;
export const MAX_LIST_COLUMNS = 16_384;
export const MAX_WORKBOOK_CELLS = 20_000_000;
export const MAX_MATRIX_CELLS = 200_000_000;

/** Each bounds the parsed JSON at about 1 GB. Four million points a side are eight million arrays. */
export const JSON_LIMITS = {
  values: 90_000_000,
  strings: 16_000_000,
  arrays: 8_500_000,
  objects: 3_000_000,
  "empty arrays and objects": 1_000_000,
  "keys in one object": 100_000,
  "levels of nesting": 64,
};

/** Every cell has its own address, so real sheets shrink to no less than about a thirtieth. */
const MAX_INFLATION = { ratio: 100, above: 8 * MEBIBYTE };

export function checkInflation(fileName: string, zipped: number, unzipped: number): void {
  if (unzipped <= Math.max(MAX_INFLATION.above, MAX_INFLATION.ratio * zipped)) return;
  throw new InvalidFileError(
    `${fileName}: it unzips to ${Math.ceil(unzipped / MEBIBYTE)} MiB, which is over the limit of ${MAX_INFLATION.ratio} times its size. Save it again from a spreadsheet, or give the tables as CSV.`,
  );
}

export function checkSize(fileName: string, size: number, kind: keyof typeof SIZE_LIMITS): void {
  if (size <= SIZE_LIMITS[kind]) return;
  const remedy = kind === "a CSV file" ? "List only the allowed routes, or give coordinates" : "Give the tables as CSV";
  throw new InvalidFileError(
    `${fileName}: ${Math.ceil(size / MEBIBYTE)} MiB is over the limit of ${SIZE_LIMITS[kind] / MEBIBYTE} MiB for ${kind}. ${remedy}.`,
  );
}
