import type { PerRoute, Problem } from "hqot";
import { sum } from "../../src/cli/costs.js";
import { type Geography, geographyOf } from "./geography.js";
import type { CaseSummary, EditableTable, Settings } from "./protocol.js";
import type { SourceContent } from "./read-source.js";
import { MAX_TABLE_SIDE } from "../limits.js";

/** A problem that the solver has accepted, with all that is needed to show it. */
export interface Case {
  problem: Problem;
  groupNames: readonly string[];
  placeNames: readonly string[];
  geography?: Geography;
  summary: CaseSummary;
}

type Numbers = number | ArrayLike<Numbers> | { [part: string]: Numbers | undefined };

/** Multiplies a field in whichever form it has: a number, rows, a flat array or parts. */
function scaled<Field>(field: Field, factor: number): Field {
  if (typeof field === "number") return (field * factor) as Field;
  if (Array.isArray(field)) return field.map((entry) => scaled(entry, factor)) as Field;
  if (ArrayBuffer.isView(field)) return new Float64Array(field as never).map((entry) => entry * factor) as Field;
  return Object.fromEntries(Object.entries(field!).map(([part, value]) => [part, scaled(value, factor)])) as Field;
}

function isZero(field: Numbers | undefined): boolean {
  if (typeof field !== "object") return !field;
  return ("length" in field ? (field as Numbers[]) : Object.values(field)).every(isZero);
}

/** The problem as the slider and the switch have it. */
export function adjusted({ problem, summary }: Case, { strength, integer }: Settings): Problem {
  if (summary.hasEntropy) return problem;
  const full = summary.addedCongestion ?? problem.congestion ?? 0;
  const congestion = strength === 0 ? 0 : strength === 1 ? full : scaled(full, strength);
  return { ...problem, congestion, integer: integer && summary.hasWholeSizes };
}

export function namesOf({ problem, groupNames, placeNames }: SourceContent): Pick<Case, "groupNames" | "placeNames"> {
  return {
    groupNames: groupNames ?? Array.from(problem.supply, (_, i) => `Group ${i + 1}`),
    placeNames: placeNames ?? Array.from(problem.demand, (_, j) => `Place ${j + 1}`),
  };
}

function editableTable(content: SourceContent): EditableTable | undefined {
  const { problem } = content;
  const [supply, demand] = [problem.supply, problem.demand];
  if (problem.points || problem.routes || problem.entropy) return undefined;
  if (Math.max(supply.length, demand.length) > MAX_TABLE_SIDE) return undefined;
  const rowsOf = (field: PerRoute = 0): number[][] => {
    const flat = Array.isArray(field) ? field.flat() : field;
    const at = (k: number): number => (typeof flat === "number" ? flat : (flat[k] as number));
    return Array.from(supply, (_, i) => Array.from(demand, (_, j) => at(i * demand.length + j)));
  };
  const { groupNames, placeNames } = namesOf(content);
  return {
    groupNames: [...groupNames],
    placeNames: [...placeNames],
    problem: {
      ...problem,
      supply: Array.from(supply),
      demand: Array.from(demand),
      cost: rowsOf(problem.cost),
      congestion: rowsOf(problem.congestion as PerRoute),
    },
  };
}

/** A congestion at which an average group, all on one route, pays about a typical cost again. */
function noticeableCongestion({ cost, supply }: Problem, geography: Geography | undefined): number {
  const firstRow = Array.isArray(cost) && typeof cost[0] === "object" ? cost[0] : cost;
  const sample: number[] = typeof firstRow === "object" ? Array.from(firstRow.slice(0, 1000)) : [firstRow ?? 0];
  const sizes = sample.map(Math.abs).filter((size) => size > 0 && size < 1e30);
  const median = sizes.sort((a, b) => a - b)[sizes.length >> 1];
  const typical = median ?? ((geography?.span ?? 0) / 10 || 1);
  return Number((typical / (sum(supply) / supply.length || 1)).toPrecision(1));
}

/** @param mayAddCongestion Whether the slider may supply congestion where the problem has none. */
export function describeCase(content: SourceContent, mayAddCongestion: boolean): Case {
  const { problem, description = "", notes = [], readings = [] } = content;
  const { supply, demand } = problem;
  const geography = geographyOf(content);
  const hasEntropy = problem.entropy !== undefined;
  const addsCongestion = mayAddCongestion && !hasEntropy && isZero(problem.congestion as Numbers);
  const summary: CaseSummary = {
    description,
    groups: supply.length,
    places: demand.length,
    people: sum(supply),
    seats: sum(demand),
    notes,
    readings,
    settings: { strength: addsCongestion || hasEntropy ? 0 : 1, integer: problem.integer ?? false },
    addedCongestion: addsCongestion ? noticeableCongestion(problem, geography) : undefined,
    hasEntropy,
    hasWholeSizes: supply.every(Number.isInteger) && demand.every(Number.isInteger),
    editable: editableTable(content),
  };
  return { problem, ...namesOf(content), geography, summary };
}
