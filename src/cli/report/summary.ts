import type { PlannedSolution, Problem, Solution } from "../../index.js";
import type { NamedProblem } from "../../io/index.js";
import { INFEASIBLE } from "../../problem/infeasible.js";
import type { Answer } from "../../report/answer.js";
import { type CostParts, costParts, loadsOf, PART_LABELS, routeValues, sentOf, sum } from "../../report/costs.js";
import { findingsOf } from "../../report/findings.js";
import { type Study, unitOf } from "../../report/study.js";
import { largest } from "../../report/table.js";
import { findingsSections } from "./findings.js";
import { infeasibleSections } from "./infeasible.js";
import { readingsSection } from "./readings.js";
import { seatsSection } from "./seats.js";
import { columnFormat, formatError, formatNumber, formatShare, groupLabel, heading } from "./text.js";
import { oneLine, placeLabel, plural, table, wrap } from "./text.js";

const LISTED_OPEN_PLACES = 50;

const STATUS_LINES: Record<PlannedSolution["status"], string> = {
  optimal: "optimal",
  "time-limit": "NOT proved optimal: stopped by --time-limit",
  "iteration-limit": "NOT proved optimal: stopped by --max-iterations",
  stalled: "NOT proved optimal: stalled by rounding or by --tree-memory",
};

export function introduction({ description, readings, problem: { supply, demand } }: Study): string[] {
  const groups = `${plural(supply.length, "group")} of ${formatNumber(sum(supply))} people in all`;
  const places = `${plural(demand.length, "place")} with ${formatNumber(sum(demand))} seats`;
  return [wrap(description ?? ""), readingsSection(readings), `${groups}; ${places}`];
}

/** @param answer Undefined if the solution holds no plan. */
export function summarySections(
  named: Study,
  solution: Solution,
  top: number,
  answer?: Answer,
): (string | undefined)[] {
  const { problem } = named;
  // The sections below say the same in the user's names.
  const others = solution.warnings.filter((warning) => !warning.startsWith(INFEASIBLE));
  const warnings = others.map((warning) => wrap(`Warning: ${warning}`)).join("\n");
  if (solution.status === "infeasible") {
    return [...introduction(named), warnings, ...infeasibleSections(named, solution, top)];
  }
  if (!answer) {
    const bound = `No plan yet; none can cost less than ${formatNumber(solution.lowerBound)}.`;
    return [...introduction(named), warnings, `${statusLine(solution)}\n  ${bound}`];
  }
  const findings = findingsOf(answer, top);
  const { unserved, spare, openPlaces } = solution;
  const excess = (loads: Float64Array, sizes: Problem["supply"]): Float64Array =>
    loads.map((load, k) => load - sizes[k]);
  const group = (i: number): string => groupLabel(named, i);
  const place = (j: number): string => placeLabel(named, j);
  const openSpare = openPlaces ? new Float64Array(spare.length) : spare;
  openPlaces?.forEach((j) => (openSpare[j] = spare[j]));
  return [
    ...introduction(named),
    warnings,
    outcome(named, solution),
    fractionsHint(problem, solution),
    openPlacesSection(named, solution, top),
    ...findingsSections(findings),
    busiestRoutes(named, solution, top),
    leftOver("Unserved people", unserved, problem.supply, group, top),
    leftOver(openPlaces ? "Spare seats at open places" : "Spare seats", openSpare, problem.demand, place, top),
    problem.supplyPenalty === undefined
      ? undefined
      : leftOver("Sent above target", excess(sentOf(solution), problem.supply), problem.supply, group, top),
    problem.demandPenalty === undefined
      ? undefined
      : leftOver("Loads above target", excess(loadsOf(solution), problem.demand), problem.demand, place, top),
    top ? seatsSection(named, solution, findings.places, top) : undefined,
  ];
}

function fractionsHint({ supply, demand, entropy }: Problem, { plan }: PlannedSolution): string | undefined {
  if (entropy !== undefined || ![supply, demand].every((sizes) => sizes.every(Number.isInteger))) return undefined;
  const fractions = plan.flow.filter((flow) => Math.abs(flow - Math.round(flow)) > 1e-6).length;
  if (!fractions) return undefined;
  return wrap(`This plan has fractions of a person on ${plural(fractions, "route")}. Add --integer for whole people.`);
}

function statusLine({ status, warnings }: PlannedSolution): string {
  // An interrupted search has the status of a time limit.
  const isInterrupted = warnings.some((warning) => warning.startsWith("The search was interrupted"));
  return `Status: ${isInterrupted ? "NOT proved optimal: stopped by Ctrl-C" : STATUS_LINES[status]}`;
}

function openPlacesSection(named: NamedProblem, solution: PlannedSolution, top: number): string | undefined {
  const { openPlaces } = solution;
  if (!openPlaces) return undefined;
  const { demand } = named.problem;
  const loads = loadsOf(solution);
  // Which places are open is the answer itself, so more of them are listed than of anything else.
  const shown = Array.from(openPlaces.slice(0, top && Math.max(top, LISTED_OPEN_PLACES)));
  const format = columnFormat(shown.flatMap((j) => [loads[j], demand[j]]));
  const rows = shown.map((j) => [placeLabel(named, j), format(loads[j]), "of", format(demand[j])]);
  const title = `Open places: ${formatNumber(openPlaces.length)} of ${formatNumber(demand.length)}`;
  return `${heading(title, rows.length, openPlaces.length)}\n${table(rows, "lr")}`.trimEnd();
}

function outcome(study: Study, solution: PlannedSolution): string {
  const unit = oneLine(unitOf(study));
  const { status, objective, lowerBound, gap, marginalError, stats } = solution;
  const parts = Object.entries(costParts(study.problem, solution)) as [keyof CostParts, number][];
  const format = columnFormat([objective, ...parts.map(([, value]) => value)], 8);
  const hasShares = parts.length > 1 && parts.every(([, value]) => value >= 0);
  const costs = [
    ["Objective", format(objective)],
    ...parts.map(([name, value]) => [
      `  ${PART_LABELS[name]}`,
      format(value),
      hasShares ? formatShare(value, objective) : "",
    ]),
    ["Lower bound", format(lowerBound)],
  ];
  const work = stats.nodes ? plural(stats.nodes, "node") : plural(stats.iterations, "iteration");
  const isUnusable = status !== "optimal" && marginalError > 1e-9;
  return [
    statusLine(solution),
    table(costs, "lr"),
    unit
      ? `  Costs are in ${unit}, added up over all people`
      : "  Costs are added up over all people; name their unit with --unit",
    `  ${isUnusable ? "Gap" : "Proved gap"} ${formatError(gap)}, marginal error ${formatError(marginalError)}`,
    ...(isUnusable ? ["  This plan does not yet match the sizes of the groups and places."] : []),
    `  Method ${stats.method}, ${work}, ${formatNumber(stats.time, 2)} s`,
  ].join("\n");
}

function busiestRoutes(named: NamedProblem, solution: PlannedSolution, top: number): string | undefined {
  const { from, to, flow } = solution.plan;
  const { indices, count } = largest(flow, top);
  if (!indices.length) return undefined;
  const { cost, congestion } = routeValues(named.problem, solution);
  const columns = new Map([
    ["People", indices.map((k) => flow[k])],
    ["Cost each", indices.map((k) => cost(from[k], to[k]))],
    ["Congestion each", indices.map((k) => congestion(from[k], to[k]) * flow[k])],
  ]);
  if (named.problem.congestion === undefined) columns.delete("Congestion each");
  const cells = [...columns].map(([title, values]) => values.map(columnFormat(values, title === "People" ? 6 : 4)));
  const rows = indices.map((k, row) => [
    groupLabel(named, from[k]),
    placeLabel(named, to[k]),
    ...cells.map((cell) => cell[row]),
  ]);
  return `${heading("Busiest routes", rows.length, count)}\n${table([["From", "To", ...columns.keys()], ...rows], "llr")}`;
}

function leftOver(
  title: string,
  amounts: Float64Array,
  sizes: Problem["supply"],
  label: (index: number) => string,
  top: number,
): string | undefined {
  const noise = 1e-9 * sum(sizes);
  const { indices, count } = largest(
    amounts.map((amount) => (amount > noise ? amount : 0)),
    top,
  );
  if (!count) return undefined;
  const format = columnFormat(indices.flatMap((k) => [amounts[k], sizes[k]]));
  const rows = indices.map((k) => [label(k), format(amounts[k]), "of", format(sizes[k])]);
  return `${heading(`${title}: ${formatNumber(sum(amounts.filter((amount) => amount > 0)))} in all`, rows.length, count)}\n${table(rows, "lr")}`.trimEnd();
}
