import { InvalidFileError, quote } from "../errors.js";
import type { Names } from "../types.js";
import { lineAndColumn, scanJson } from "./scan.js";

const FORMAT_VERSION = 1;

export type Fields = Record<string, unknown>;

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function parseJson(source: string, fileName: string): unknown {
  const text = source.replace(/^\uFEFF/, "");
  const repeatedKey = scanJson(text, fileName);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, fileName, (error as Error).message);
  }
  if (repeatedKey) throw repeatedKey;
  return value;
}

/** The fields of a JSON file of this format version, without `$schema` and `version`. */
export function parseDocument(source: string, fileName: string): Fields {
  const fields = parseJson(source, fileName);
  if (!isRecord(fields)) throw new InvalidFileError(`${fileName}: the file must hold one JSON object, {...}.`);
  const { version = FORMAT_VERSION, ...content } = fields;
  if (version !== FORMAT_VERSION) {
    throw new InvalidFileError(
      `${fileName}: version is ${quote(version)}, but this hqot reads format version ${FORMAT_VERSION}. Correct the version, or upgrade hqot.`,
    );
  }
  delete content.$schema;
  return content;
}

function syntaxError(text: string, fileName: string, reason: string): InvalidFileError {
  const offset = /position (\d+)/.exec(reason)?.[1];
  const where = offset === undefined ? fileName : `${fileName}, ${lineAndColumn(text, Number(offset))}`;
  const cause = reason.replace(/( in JSON)? at position.*/s, "").replace(/[\s\p{Cc}]+/gu, " ");
  const remedy = /[^"]Infinity/.test(reason)
    ? 'Write "Infinity" in double quotes.'
    : "JSON needs double quotes, and allows no comments and no comma before ] or }.";
  return new InvalidFileError(`${where}: this is not valid JSON (${cause}). ${remedy}`);
}

/** Checks that `value` is made of numbers, and turns "Infinity" into the number, in place. */
export function reviveNumbers(value: unknown, where: string, depth = 2): unknown {
  if (typeof value === "number") return value;
  if (value === "Infinity" || value === "-Infinity") return Number(value);
  if (Array.isArray(value) && depth > 0) {
    for (let k = 0; k < value.length; k++) {
      if (typeof value[k] !== "number") value[k] = reviveNumbers(value[k], `${where}[${k}]`, depth - 1);
    }
    return value;
  }
  throw new InvalidFileError(
    `${where} is ${quote(value)}. Write a number without quotes, or "Infinity" for a forbidden route or an unlimited capacity.`,
  );
}

/** Takes the name lists out of `fields`, checked against the numbers of groups and places where those are known. */
export function takeNames(fields: Fields, fileName: string, groups?: number, places?: number): Names {
  const names: Names = {};
  for (const [field, count] of [
    ["groupNames", groups],
    ["placeNames", places],
  ] as const) {
    const list = fields[field];
    delete fields[field];
    if (list === undefined) continue;
    const where = `${fileName}: ${field}`;
    if (!Array.isArray(list)) throw new InvalidFileError(`${where} is ${quote(list)}. Write an array of strings.`);
    if (count !== undefined && list.length !== count) {
      throw new InvalidFileError(`${where} has ${list.length} names for ${count} entries. Give one name for each.`);
    }
    const seen = new Set<string>();
    list.forEach((name: unknown, k) => {
      if (typeof name !== "string") throw new InvalidFileError(`${where}[${k}] is ${quote(name)}. Write a string.`);
      if (seen.has(name)) throw new InvalidFileError(`${where}[${k}] repeats ${quote(name)}. Make each name unique.`);
      seen.add(name);
    });
    names[field] = list;
  }
  return names;
}

/** JSON with one line for each array of numbers. Every number reads back as the same double. */
export function stringifyDocument(fields: Fields): string {
  return `${stringify({ version: FORMAT_VERSION, ...fields }, "", "")}\n`;
}

function stringify(value: unknown, path: string, indent: string): string {
  if (typeof value === "number") {
    if (Number.isNaN(value)) throw new InvalidFileError(`${path} holds NaN, which JSON cannot store. Give a number.`);
    if (Object.is(value, -0)) return "-0";
    return Number.isFinite(value) ? String(value) : `"${value}"`;
  }
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  const inner = `${indent}  `;
  const block = (lines: string[]): string => `\n${inner}${lines.join(`,\n${inner}`)}\n${indent}`;
  if (isRecord(value)) {
    const lines = Object.entries(value)
      .filter(([, entry]) => entry !== undefined)
      .map(([key, entry]) => `${JSON.stringify(key)}: ${stringify(entry, path ? `${path}.${key}` : key, inner)}`);
    return `{${block(lines)}}`;
  }
  const list = value as ArrayLike<unknown>;
  const entries = Array.from(list, (entry) => stringify(entry, path, inner));
  return `[${typeof list[0] === "object" ? block(entries) : entries.join(", ")}]`;
}
