import { InvalidProblemError } from "../errors.js";
import type { NumberArray, Routes } from "../types.js";

/** The numbers that a field accepts. */
export interface Rule {
  least: number;
  greatest: number;
  remedy: string;
}

const LARGEST = Number.MAX_VALUE;

export const FINITE: Rule = { least: -LARGEST, greatest: LARGEST, remedy: "use a finite number" };
export const NON_NEGATIVE: Rule = { least: 0, greatest: LARGEST, remedy: "use a finite number that is 0 or more" };
export const COST: Rule = {
  least: -LARGEST,
  greatest: Infinity,
  remedy: "use a finite number, or Infinity to forbid the route",
};
export const CAPACITY: Rule = {
  least: 0,
  greatest: Infinity,
  remedy: "use a number that is 0 or more, or Infinity for no limit",
};

export function refuse(message: string): never {
  throw new InvalidProblemError(message);
}

/** A short description of any value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (isList(value)) return `an array of length ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function refuseValue(where: string, value: unknown, remedy: string): never {
  refuse(`${where} is ${describe(value)}; ${remedy}.`);
}

export function obeys(value: unknown, rule: Rule): value is number {
  return typeof value === "number" && value >= rule.least && value <= rule.greatest;
}

export function checkNumber(where: string, value: unknown, rule: Rule): number {
  return obeys(value, rule) ? value : refuseValue(where, value, rule.remedy);
}

/** An array or a typed array. Its entries are not checked. */
export function isList(value: unknown): value is NumberArray {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function checkLength(where: string, value: unknown, length: number, each: string): NumberArray {
  if (isList(value) && value.length === length) return value;
  refuseValue(where, value, `use an array of length ${length}, one entry for each ${each}`);
}

export function countPairs(field: string, { from, to }: Routes): number {
  if (!isList(from)) refuseValue(`${field}.from`, from, "use an array of group indices");
  return checkLength(`${field}.to`, to, from.length, `entry of ${field}.from`).length;
}

export function checkChoice(where: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    refuseValue(where, value, `use one of ${choices.map(describe).join(", ")}`);
  }
}

/** Refuses anything but an object whose fields are all known. */
export function checkFields(where: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== "object" || value === null || isList(value)) {
    refuseValue(where, value, `use an object with fields among ${known.join(", ")}`);
  }
  for (const field of Object.keys(value)) {
    if (!known.includes(field)) refuse(`${where} has an unknown field ${describe(field)}; use ${known.join(", ")}.`);
  }
}
