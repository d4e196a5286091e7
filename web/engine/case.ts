import type { PerRoute, Problem } from "hqot";
import { placesMayClose } from "../../src/problem/rules.js";
import { hasCongestion } from "../../src/report/assumptions.js";
import { sum } from "../../src/report/costs.js";
import { type Geography, geographyOf } from "../../src/report/geography.js";
import { type Study, unitOf } from "../../src/report/study.js";
import { MAX_TABLE_SIDE } from "../limits.js";
import type { CaseSummary, EditableTable } from "./protocol.js";

export type NamedStudy = Study & Required<Pick<Study, "groupNames" | "placeNames">>;

/** A problem that the solver has accepted, with all that is needed to show it. */
export interface Case {
  study: NamedStudy;
  geography?: Geography;
  summary: CaseSummary;
}

export function withNames(study: Study): NamedStudy {
  const { problem, groupNames, placeNames } = study;
  return {
    ...study,
    groupNames: groupNames ?? Array.from(problem.supply, (_, i) => `Group ${i + 1}`),
    placeNames: placeNames ?? Array.from(problem.demand, (_, j) => `Place ${j + 1}`),
  };
}

function editableTable(study: NamedStudy): EditableTable | undefined {
  const { problem, groupNames, placeNames, locations, today } = study;
  const [supply, demand] = [problem.supply, problem.demand];
  if (problem.points || problem.routes || problem.entropy || today) return undefined;
  if (Math.max(supply.length, demand.length) > MAX_TABLE_SIDE) return undefined;
  const rowsOf = (field: PerRoute = 0): number[][] => {
    const flat = Array.isArray(field) ? field.flat() : field;
    const at = (k: number): number => (typeof flat === "number" ? flat : (flat[k] as number));
    return Array.from(supply, (_, i) => Array.from(demand, (_, j) => at(i * demand.length + j)));
  };
  return {
    locations,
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
export function describeCase(study: NamedStudy, mayAddCongestion: boolean): Case {
  const { problem, description = "", notes = [], readings = [] } = study;
  const { supply, demand } = problem;
  const geography = geographyOf(study);
  const hasEntropy = problem.entropy !== undefined;
  const addsCongestion = mayAddCongestion && !hasEntropy && !hasCongestion(problem);
  const summary: CaseSummary = {
    description,
    groups: supply.length,
    places: demand.length,
    people: sum(supply),
    seats: sum(demand),
    notes,
    readings,
    unit: unitOf(study),
    settings: {
      strength: (addsCongestion && !study.today) || hasEntropy ? 0 : 1,
      integer: problem.integer ?? false,
      fitted: study.today !== undefined,
      maxCost: problem.maxCost === Infinity ? undefined : problem.maxCost,
      closed: [],
      kept: [],
    },
    placesMayClose: placesMayClose(problem),
    addedCongestion: addsCongestion ? noticeableCongestion(problem, geography) : undefined,
    hasEntropy,
    hasWholeSizes: supply.every(Number.isInteger) && demand.every(Number.isInteger),
    editable: editableTable(study),
  };
  return { study, geography, summary };
}
