import { type Command, InvalidArgumentError, Option } from "commander";
import type { Problem, SolveOptions } from "../index.js";
import type { ReadOptions, TableRole } from "../io/index.js";

export type ProblemFlags = Partial<Record<Exclude<TableRole, "mustOpen">, string | number>> &
  Pick<Problem, "integer" | "entropy" | "balance" | "maxCost" | "maxOpenPlaces"> &
  Omit<ReadOptions, "constants"> & { congestionPerDistance?: number; doublesAt?: number };

export type SolverFlags = Omit<SolveOptions, "warmStart" | "onProgress"> & { progress: boolean };

export function parseNumber(text: string): number {
  const value = /^inf(inity)?$/i.test(text) ? Infinity : /^[\d.e+-]+$/i.test(text) ? Number(text) : NaN;
  if (Number.isNaN(value)) throw new InvalidArgumentError("Write a number with a decimal point, such as 1500.25.");
  return value;
}

export function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Write a whole number, 0 or more.");
  return Number(text);
}

function parseFileOrNumber(text: string): string | number {
  return /^([+-]?[\d.,]*\d[\d.,]*(e[+-]?\d+)?|inf(inity)?)$/i.test(text) ? parseNumber(text) : text;
}

/** Gathers the values of a flag that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function choice(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices);
}

export function addProblemFlags(command: Command): Command {
  return command
    .optionsGroup("Groups and places (CSV, xlsx or GeoJSON):")
    .option("--supply <file>", "each group's name and size, and optionally its coordinates")
    .option("--demand <file>", "the same for each place")
    .option("--supply-points <file>", "the groups' coordinates, if they are kept apart")
    .option("--demand-points <file>", "the places' coordinates")
    .option("--unserved-cost <file|n>", "people may stay unserved at this price each", parseFileOrNumber)
    .option("--crowding <file|n>", "adds crowding × load² at each place", parseFileOrNumber)
    .optionsGroup("Routes (a matrix, a table of from, to and value, or one number):")
    .option("--cost <file|n>", "the cost of one person; without it, the distance", parseFileOrNumber)
    .option("--congestion <file|n>", "adds congestion × flow²", parseFileOrNumber)
    .option("--capacity <file|n>", "the most that a route carries", parseFileOrNumber)
    .option("--fixed-cost <file|n>", "paid whether or not the route is used", parseFileOrNumber)
    .option("--opening-cost <file|n>", "paid only if the route is used", parseFileOrNumber)
    .option("--routes <file>", "the allowed routes: from, to, and a column for any of the above")
    .optionsGroup("Congestion as a sum of parts, in place of --congestion:")
    .option("--congestion-per-group <file|n>", "by the route's group", parseFileOrNumber)
    .option("--congestion-per-place <file|n>", "by the route's place", parseFileOrNumber)
    .option("--congestion-per-distance <n>", "times the route's distance or cost", parseNumber)
    .optionsGroup("Congestion in plain words, in place of all the above:")
    .addOption(
      new Option("--doubles-at <n>", "a trip feels twice as long when this many people share it")
        .argParser(parseNumber)
        .conflicts(["congestion", "congestionPerGroup", "congestionPerPlace", "congestionPerDistance"]),
    )
    .optionsGroup("Rules:")
    .option("--max-cost <n>", "routes that cost more are forbidden", parseNumber)
    .option("--forbidden <file>", "routes that may not be used: a table of from and to")
    .option(
      "--minimum-flow <file|n>",
      "the fewest people on a used route; inf keeps each group together",
      parseFileOrNumber,
    )
    .option("--minimum-load <file|n>", "the fewest people at an open place", parseFileOrNumber)
    .option("--supply-penalty <file|n>", "a group's size is a target: adds penalty × (sent − size)²", parseFileOrNumber)
    .option("--demand-penalty <file|n>", "a place's size is a target: adds penalty × (load − size)²", parseFileOrNumber)
    .option("--place-opening-cost <file|n>", "paid for each open place; places may then close", parseFileOrNumber)
    .option("--max-open-places <n>", "the most places that may be open", parseCount)
    .option(
      "--must-open <file|names>",
      "places that are open whatever it costs, with commas between; may be repeated",
      repeated,
    )
    .optionsGroup("Model:")
    .option("--integer", "whole-number flows")
    .option("--no-integer", "real flows, whatever the file says")
    .option("--entropy <n>", "adds entropy × flow × ln(flow)", parseNumber)
    .addOption(choice("--balance <rule>", "which side may fall short", ["exact", "demand-at-most", "supply-at-most"]))
    .addOption(
      choice("--metric <name>", "for coordinates", ["euclidean", "squared-euclidean", "manhattan", "great-circle"]),
    )
    .optionsGroup("Where a file is ambiguous:")
    .addOption(choice("--decimal <mark>", "how to read 1,234 and 1.234", ["point", "comma"]))
    .addOption(choice("--empty-cost <meaning>", "what an empty cost cell means", ["forbidden", "zero"]))
    .option("--skip-totals", 'leave out rows and columns called "Total"')
    .option("--supply-column <heading>", "the column of the groups' sizes; none for one person a row")
    .option("--demand-column <heading>", "the column of the places' sizes")
    .option("--cost-column <heading>", "the column of the costs in a table of routes")
    .option("--encoding <name>", "for files that are not Unicode (default: windows-1252)");
}

export function addToleranceFlag(command: Command): Command {
  return command.option("--tolerance <n>", "the relative gap that counts as optimal (default: 1e-9)", parseNumber);
}

export function addSolverFlags(command: Command): Command {
  return addToleranceFlag(command.optionsGroup("Solver:"))
    .addOption(choice("--method <name>", "the algorithm", ["auto", "coordinate-ascent", "branch-and-bound"]))
    .option("--time-limit <seconds>", "stop after this long", parseNumber)
    .option("--max-iterations <n>", "stop after this many iterations", parseCount)
    .option("--tree-memory <bytes>", "the most memory for branch-and-bound's tree", parseNumber)
    .option("--no-progress", "show no progress on a terminal");
}
