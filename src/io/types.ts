import type { Points, Problem, Solution } from "../index.js";

/** Names in the order of `supply` and `demand`. Where they are absent, groups and places are numbered from 1. */
export interface Names {
  groupNames?: readonly string[];
  placeNames?: readonly string[];
}

export interface NamedProblem extends Names {
  problem: Problem;
  /** Free text: the source of the data, its units, what is assumed. */
  description?: string;
}

export interface NamedSolution extends Names {
  solution: Solution;
}

/** What a table holds. */
export type TableRole =
  | "supply"
  | "demand"
  | "cost"
  | "congestion"
  | "fixedCost"
  | "capacity"
  | "openingCost"
  | "routes"
  | "crowding"
  | "unservedCost"
  | "supplyPoints"
  | "demandPoints"
  | "congestionPerGroup"
  | "congestionPerPlace"
  | "forbidden"
  | "minimumFlow"
  | "minimumLoad"
  | "supplyPenalty"
  | "demandPenalty"
  | "placeOpeningCost"
  | "mustOpen";

/** A `Uint8Array`, or anything else that hands out its bytes a range at a time, so that a file need not be in memory. */
export interface Bytes {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

export interface InputFile {
  name: string;
  bytes: Bytes;
  /** Leave it out for a JSON problem, a workbook with a sheet for each table, or a file named after its role. */
  role?: TableRole;
}

export interface ReadOptions {
  /** The decimal mark, for files that do not settle it. */
  decimal?: "point" | "comma";
  /** A `TextDecoder` label, for files that are neither UTF-8 nor UTF-16; default `"windows-1252"`. */
  encoding?: string;
  /** What an empty cost cell means; by default it is an error. */
  emptyCost?: "forbidden" | "zero";
  /** Leave out rows and columns called "Total"; by default they are an error. */
  skipTotals?: boolean;
  /** The heading of the groups' sizes, where several columns could hold them; `"none"` for one person a row. */
  supplyColumn?: string;
  /** The heading of the places' sizes. */
  demandColumn?: string;
  /** The heading of the costs, where several columns of a route table could hold them. */
  costColumn?: string;
  /** Default: great-circle for latitude and longitude, Euclidean for x, y and z. */
  metric?: Points["metric"];
  /** The places that are open whatever it costs, by name or ID. It replaces what the files say of that. */
  mustOpen?: readonly string[];
  /** One number for a whole field. It replaces what the files hold for that field. */
  constants?: Partial<
    Record<
      | Exclude<TableRole, "supply" | "demand" | "routes" | "forbidden" | "mustOpen" | `${string}Points`>
      | "congestionPerDistance",
      number
    >
  >;
}

export interface LoadedProblem extends NamedProblem {
  /** The lists' IDs, where they have names as well. */
  groupIds?: readonly string[];
  placeIds?: readonly string[];
  /** What the reader skipped or took for granted. Show these to the user. */
  notes: string[];
  /** One line for each table: which columns were read as what. Show these too. */
  readings: string[];
  /** The lists' coordinates, for a map, where the costs come from elsewhere. */
  locations?: Points;
}
