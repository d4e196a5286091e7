import type { InfeasibleSolution, Plan, PlannedSolution, Stats } from "../../index.js";
import { InvalidFileError, quote } from "../errors.js";
import type { NamedSolution } from "../types.js";
import { type Fields, isRecord, parseDocument, reviveNumbers, stringifyDocument, takeNames } from "./document.js";

const PLANNED_STATUSES = ["optimal", "time-limit", "iteration-limit", "stalled"] as const;
const REASONS = ["groups-unplaced", "places-unfilled", "minimum-unmet", "rules-conflict"] as const;
const MAX_INDEX = 2 ** 31 - 1;

/** Typed access to one object of a solution file. */
class Reader {
  constructor(
    readonly fields: Fields,
    private readonly prefix: string,
  ) {}

  fail(key: string, expected: string, value = this.fields[key]): never {
    const found = value === undefined ? "missing" : quote(value);
    throw new InvalidFileError(`${this.prefix}${key} is ${found}, but a solution has ${expected} there.`);
  }

  object(key: string): Reader {
    const value = this.fields[key];
    return isRecord(value) ? new Reader(value, `${this.prefix}${key}.`) : this.fail(key, "an object");
  }

  choice<T extends string>(key: string, choices: readonly T[]): T {
    return choices.find((choice) => choice === this.fields[key]) ?? this.fail(key, `one of ${choices.join(", ")}`);
  }

  number(key: string): number {
    return reviveNumbers(this.fields[key] ?? this.fail(key, "a number"), this.prefix + key, 0) as number;
  }

  strings(key: string): string[] {
    const value = this.fields[key];
    return Array.isArray(value) && value.every((entry) => typeof entry === "string")
      ? value
      : this.fail(key, "an array of strings");
  }

  numbers(key: string, length?: number): Float64Array {
    const value = this.fields[key];
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) {
      this.fail(key, length === undefined ? "an array of numbers" : `an array of ${length} numbers`);
    }
    return Float64Array.from(reviveNumbers(value, this.prefix + key, 1) as number[]);
  }

  indices(key: string, count: number, length?: number): Int32Array {
    const values = this.numbers(key, length);
    const bad = values.findIndex((index) => !Number.isInteger(index) || index < 0 || index >= count);
    if (bad >= 0) this.fail(`${key}[${bad}]`, `a whole number from 0 to ${count - 1}`, values[bad]);
    return Int32Array.from(values);
  }
}

/** Reads a solution as `stringifySolution` writes it, typed arrays restored. */
export function parseSolution(text: string, fileName = "solution"): NamedSolution {
  const file = new Reader(parseDocument(text, fileName), `${fileName}: `);
  const status = file.choice("status", [...PLANNED_STATUSES, "infeasible"]);
  if (status === "infeasible") return { solution: readInfeasible(file), ...takeNames(file.fields, fileName) };
  const solution = readPlanned(file, status);
  return { solution, ...takeNames(file.fields, fileName, solution.plan.rows, solution.plan.columns) };
}

function readPlanned(file: Reader, status: PlannedSolution["status"]): PlannedSolution {
  const plan = readPlan(file.object("plan"));
  return {
    status,
    objective: file.number("objective"),
    lowerBound: file.number("lowerBound"),
    gap: file.number("gap"),
    marginalError: file.number("marginalError"),
    plan,
    supplyPrices: file.numbers("supplyPrices", plan.rows),
    demandPrices: file.numbers("demandPrices", plan.columns),
    unserved: file.numbers("unserved", plan.rows),
    spare: file.numbers("spare", plan.columns),
    ...(file.fields.openPlaces !== undefined && { openPlaces: file.indices("openPlaces", plan.columns) }),
    warnings: file.strings("warnings"),
    stats: readStats(file.object("stats")),
  };
}

function readInfeasible(file: Reader): InfeasibleSolution {
  return {
    status: "infeasible",
    reason: file.choice("reason", REASONS),
    groups: file.indices("groups", MAX_INDEX),
    places: file.indices("places", MAX_INDEX),
    shortfall: file.number("shortfall"),
    warnings: file.strings("warnings"),
    stats: readStats(file.object("stats")),
  };
}

function readPlan(plan: Reader): Plan {
  const rows = plan.number("rows");
  const columns = plan.number("columns");
  const flow = plan.numbers("flow");
  const from = plan.indices("from", rows, flow.length);
  return { rows, columns, from, to: plan.indices("to", columns, flow.length), flow };
}

function readStats(stats: Reader): Stats {
  const { method } = stats.fields;
  return {
    method: typeof method === "string" ? (method as Stats["method"]) : stats.fail("method", "a string"),
    iterations: stats.number("iterations"),
    scans: stats.number("scans"),
    nodes: stats.number("nodes"),
    time: stats.number("time"),
  };
}

export function stringifySolution({ solution, groupNames, placeNames }: NamedSolution): string {
  return stringifyDocument({ ...solution, groupNames, placeNames });
}
