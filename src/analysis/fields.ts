// The checks read a problem on their own, so that a misreading by the solver cannot repeat itself here.
import { InvalidProblemError } from "../errors.js";
import type { NumberArray, PerRoute } from "../types.js";

/** A field's value on the route from group i to place j, which is entry k of the field's flat form. */
export type RouteField = (i: number, j: number, k: number) => number;

/** The least and greatest values allowed, and the same in words. */
export type Range = readonly [number, number, string];

export const FINITE: Range = [-Number.MAX_VALUE, Number.MAX_VALUE, "a finite number"];
export const NON_NEGATIVE: Range = [0, Number.MAX_VALUE, "a finite number that is at least 0"];
export const POSITIVE: Range = [Number.MIN_VALUE, Number.MAX_VALUE, "a finite number above 0"];
export const PRICE: Range = [-Number.MAX_VALUE, Infinity, "a finite number or Infinity"];
export const LIMIT: Range = [0, Infinity, "a number that is at least 0"];

export function refuse(message: string): never {
  throw new InvalidProblemError(message);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function checkKeys(name: string, value: unknown, known: string): void {
  if (typeof value !== "object" || !value) refuse(`${name} is ${value}; give an object.`);
  const unknown = Object.keys(value).find((key) => !known.split(", ").includes(key));
  if (unknown !== undefined) refuse(`${name} has an unknown field "${unknown}"; use only ${known}.`);
}

export function checkNumber(name: string, value: unknown, [least, most, words]: Range): number {
  return typeof value === "number" && value >= least && value <= most
    ? value
    : refuse(`${name} is ${typeof value === "string" ? `"${value}"` : value}; give ${words}.`);
}

function checkLength(name: string, list: unknown, length: number): asserts list is ArrayLike<unknown> {
  if (!isList(list)) refuse(`${name} is not an array; give one.`);
  if (list.length !== length) refuse(`${name} has ${list.length} entries; give ${length}.`);
}

export function checkList(name: string, list: unknown, length: number, range: Range): NumberArray {
  checkLength(name, list, length);
  const [least, most] = range;
  for (let k = 0; k < length; k++) {
    const value = list[k];
    if (!(typeof value === "number" && value >= least && value <= most)) checkNumber(`${name}[${k}]`, value, range);
  }
  return list as NumberArray;
}

/** Reads one number, or one for each group or place. */
export function readVector(name: string, field: number | NumberArray, length: number, range: Range): Float64Array {
  return isList(field)
    ? new Float64Array(checkList(name, field, length, range))
    : new Float64Array(length).fill(checkNumber(name, field, range));
}

/** Reads one number, rows or a flat array. Where `listed` routes are given, an array has one entry for each. */
export function readMatrix(
  name: string,
  field: PerRoute,
  rows: number,
  columns: number,
  range: Range,
  listed?: number,
): RouteField {
  if (!isList(field)) {
    const value = checkNumber(name, field, range);
    return () => value;
  }
  if (listed !== undefined || !isList(field[0])) {
    const flat = checkList(name, field, listed ?? rows * columns, range);
    return (_i, _j, k) => flat[k];
  }
  checkLength(name, field, rows);
  const table = Array.from(field as ArrayLike<unknown>, (row, i) => checkList(`${name}[${i}]`, row, columns, range));
  return (i, j) => table[i][j];
}
