import type { Problem } from "../../index.js";
import { InvalidFileError, quote } from "../errors.js";
import type { NamedProblem } from "../types.js";
import { isRecord, parseDocument, reviveNumbers, stringifyDocument, takeNames } from "./document.js";

const HOLDS_NUMBERS: Record<keyof Problem, boolean> = {
  supply: true,
  demand: true,
  cost: true,
  congestion: true,
  fixedCost: true,
  capacity: true,
  openingCost: true,
  routes: true,
  points: true,
  entropy: true,
  crowding: true,
  unservedCost: true,
  maxCost: true,
  forbidden: true,
  minimumLoad: true,
  supplyPenalty: true,
  demandPenalty: true,
  placeOpeningCost: true,
  maxOpenPlaces: true,
  mustOpen: true,
  minimumFlow: true,
  integer: false,
  balance: false,
};

/** Reads the JSON format. Shapes, signs and combinations of fields are for `solve` to check. */
export function parseProblem(text: string, fileName = "problem"): NamedProblem {
  const { description, ...fields } = parseDocument(text, fileName);
  if (description !== undefined && typeof description !== "string") {
    throw new InvalidFileError(`${fileName}: description is ${quote(description)}. Write a string.`);
  }
  const [groups, places] = ["supply", "demand"].map((field) => {
    const sizes = fields[field];
    if (Array.isArray(sizes)) return sizes.length;
    const found = sizes === undefined ? "missing" : quote(sizes);
    throw new InvalidFileError(`${fileName}: ${field} is ${found}. A problem needs "${field}": an array of numbers.`);
  });
  const names = takeNames(fields, fileName, groups, places);

  for (const [field, value] of Object.entries(fields)) {
    if (!Object.hasOwn(HOLDS_NUMBERS, field)) {
      const known = [...Object.keys(HOLDS_NUMBERS), "groupNames", "placeNames", "description", "version"];
      throw new InvalidFileError(`${fileName}: ${quote(field)} is not a field. The fields are ${known.join(", ")}.`);
    }
    if (!HOLDS_NUMBERS[field as keyof Problem]) continue;
    if (!isRecord(value)) {
      fields[field] = reviveNumbers(value, `${fileName}: ${field}`);
      continue;
    }
    for (const part of Object.keys(value)) {
      if (part !== "metric") value[part] = reviveNumbers(value[part], `${fileName}: ${field}.${part}`);
    }
  }
  return { problem: fields as unknown as Problem, ...names, ...(description !== undefined && { description }) };
}

export function stringifyProblem({ problem, description, groupNames, placeNames }: NamedProblem): string {
  return stringifyDocument({ description, groupNames, placeNames, ...problem });
}
