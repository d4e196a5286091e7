import type { PlannedSolution, Problem, Solution } from "../../index.js";
import type { NamedProblem } from "../../io/index.js";
import { holdsNoPlan } from "../../plan.js";
import { branchingField } from "../../problem/fields.js";
import { INFEASIBLE } from "../../problem/infeasible.js";
import { type CostParts, costParts, loadsOf, routeValues, sentOf, sum } from "../costs.js";
import type { ReadProblem } from "../input.js";
import { seatSavings } from "../seat-savings.js";
import { infeasibleSections } from "./infeasible.js";
import { readingsSection } from "./readings.js";
import { columnFormat, formatError, formatNumber, formatShare, groupLabel, heading, largest } from "./text.js";
import { placeLabel, plural, table, wrap } from "./text.js";

export const PART_LABELS: Record<keyof CostParts, string> = {
  cost: "linear cost",
  congestion: "congestion",
  fixedCost: "fixed costs",
  openingCost: "opening costs",
  entropy: "entropy",
  crowding: "crowding",
  unservedCost: "unserved people",
  supplyPenalty: "groups off target",
  demandPenalty: "places off target",
  placeOpeningCost: "opening places",
};

const LISTED_OPEN_PLACES = 50;

const STATUS_LINES: Record<PlannedSolution["status"], string> = {
  optimal: "optimal",
  "time-limit": "NOT proved optimal: stopped by --time-limit",
  "iteration-limit": "NOT proved optimal: stopped by --max-iterations",
  stalled: "NOT proved optimal: stalled by rounding or by --tree-memory",
};

export function introduction({ description, readings, problem: { supply, demand } }: ReadProblem): string[] {
  const groups = `${plural(supply.length, "group")} of ${formatNumber(sum(supply))} people in all`;
  const places = `${plural(demand.length, "place")} with ${formatNumber(sum(demand))} seats`;
  return [wrap(description ?? ""), readingsSection(readings), `${groups}; ${places}`];
}

export function summarySections(named: NamedProblem, solution: Solution, top: number): (string | undefined)[] {
  const { problem } = named;
  // The sections below say the same in the user's names.
  const others = solution.warnings.filter((warning) => !warning.startsWith(INFEASIBLE));
  const warnings = others.map((warning) => wrap(`Warning: ${warning}`)).join("\n");
  if (solution.status === "infeasible") {
    return [...introduction(named), warnings, ...infeasibleSections(named, solution, top)];
  }
  if (holdsNoPlan(solution)) {
    const bound = `No plan yet; none can cost less than ${formatNumber(solution.lowerBound)}.`;
    return [...introduction(named), warnings, `Status: ${STATUS_LINES[solution.status]}\n  ${bound}`];
  }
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
    outcome(problem, solution),
    openPlacesSection(named, solution, top),
    busiestRoutes(named, solution, top),
    leftOver("Unserved people", unserved, problem.supply, group, top),
    leftOver(openPlaces ? "Spare seats at open places" : "Spare seats", openSpare, problem.demand, place, top),
    problem.supplyPenalty === undefined
      ? undefined
      : leftOver("Sent above target", excess(sentOf(solution), problem.supply), problem.supply, group, top),
    problem.demandPenalty === undefined
      ? undefined
      : leftOver("Loads above target", excess(loadsOf(solution), problem.demand), problem.demand, place, top),
    // Prices mean nothing before the optimum, nor once a rule makes the problem non-convex.
    solution.status === "optimal" && !branchingField(problem) ? bestSeats(named, solution, top) : undefined,
  ];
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

function outcome(problem: Problem, solution: PlannedSolution): string {
  const { status, objective, lowerBound, gap, marginalError, stats } = solution;
  const parts = Object.entries(costParts(problem, solution)) as [keyof CostParts, number][];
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
    `Status: ${STATUS_LINES[status]}`,
    table(costs, "lr"),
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

function bestSeats(named: NamedProblem, solution: PlannedSolution, top: number): string | undefined {
  const { savings, donors } = seatSavings(named.problem, solution);
  const { indices, count } = largest(savings, top);
  if (!top) return undefined;
  if (!count) return "The prices show no place where one more seat would lower the objective.";
  const loads = loadsOf(solution);
  const formatLoad = columnFormat(indices.map((j) => loads[j]));
  const formatSaving = columnFormat(
    indices.map((j) => savings[j]),
    4,
  );
  const rows = indices.map((j) => [
    placeLabel(named, j),
    formatLoad(loads[j]),
    formatSaving(savings[j]),
    donors ? placeLabel(named, donors[j]) : "",
  ]);
  const titles = ["Place", "Load", "Saving", donors ? "If the seat comes from" : ""];
  return `${heading("Where one more seat saves most", rows.length, count)}\n${table([titles, ...rows], "lrrl")}`;
}
