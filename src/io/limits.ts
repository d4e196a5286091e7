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
export const MAX_WORKBOOK_CELLS = 20_000_000;
export const MAX_MATRIX_CELLS = 200_000_000;

export function checkSize(fileName: string, size: number, kind: keyof typeof SIZE_LIMITS): void {
  if (size <= SIZE_LIMITS[kind]) return;
  const remedy = kind === "a CSV file" ? "List only the allowed routes, or give coordinates" : "Give the tables as CSV";
  throw new InvalidFileError(
    `${fileName}: ${Math.ceil(size / MEBIBYTE)} MiB is over the limit of ${SIZE_LIMITS[kind] / MEBIBYTE} MiB for ${kind}. ${remedy}.`,
  );
}
