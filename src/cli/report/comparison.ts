import type { PlannedSolution } from "../../index.js";
import { type CostParts, costParts, PART_LABELS, sum } from "../../report/costs.js";
import { measured } from "../../report/format.js";
import { forEachRoute as forEachOfPlans } from "../../report/routes.js";
import { type Study, unitOf } from "../../report/study.js";
import { largest } from "../../report/table.js";
import type { ModelResult } from "../models.js";
import {
  columnFormat,
  formatNumber,
  formatShare,
  groupLabel,
  heading,
  oneLine,
  placeLabel,
  table,
  wrap,
} from "./text.js";

interface Column extends ModelResult {
  solution: PlannedSolution;
}

/** The plans side by side, each costed under the problem's own congestion and measured against the first. */
export function comparisonSections(named: Study, results: ModelResult[], top: number): (string | undefined)[] {
  const columns = results.filter(
    (result): result is Column => !!result.solution && result.solution.status !== "infeasible",
  );
  const skipped = results
    .filter((result) => !columns.includes(result as Column))
    .map(({ model, skipped = "It is infeasible." }) => wrap(`No ${model} plan: ${skipped}`));
  return [...(columns.length ? [measures(named, columns), flows(named, columns, top)] : []), skipped.join("\n")];
}

/** Visits each route that any plan uses, by its row-major index. */
function forEachRoute(columns: Column[], visit: (key: number, flows: number[]) => void): void {
  const plans = columns.map(({ solution }) => solution.plan);
  forEachOfPlans(plans, (i, j, flows) => visit(i * plans[0].columns + j, flows));
}

function measures(study: Study, columns: Column[]): string {
  const { problem } = study;
  const parts = columns.map(({ solution }) => costParts(problem, solution));
  const totals = parts.map((costs) => sum(Object.values(costs)));
  const formatCost = columnFormat([...totals, ...parts.flatMap(Object.values)], 7);
  const best = Math.min(...totals);
  const moved = columns.map(() => 0);
  forEachRoute(columns, (_, flows) => flows.forEach((flow, p) => (moved[p] += Math.max(0, flow - flows[0]))));

  const row = (title: string, cell: (column: Column, p: number) => string): string[] => [title, ...columns.map(cell)];
  const rows = [
    row("", ({ model }) => model),
    row("Parameter", ({ model, parameter }) =>
      parameter === undefined ? "" : `${model === "entropic" ? "α" : "a"} = ${parameter}`,
    ),
    row("Status", ({ solution }) => solution.status),
    row(measured("Total cost", oneLine(unitOf(study))), (_, p) => formatCost(totals[p])),
    ...(Object.keys(parts[0]) as (keyof CostParts)[]).map((name) =>
      row(`  ${PART_LABELS[name]}`, (_, p) => formatCost(parts[p][name] ?? 0)),
    ),
    row("Above the cheapest", (_, p) => formatShare(totals[p] - best, Math.abs(best))),
    row("Routes used", ({ solution }) => formatNumber(solution.plan.flow.length)),
    row(`Moved from ${columns[0].model}`, (_, p) => (p ? formatShare(moved[p], sum(problem.supply)) : "")),
  ];
  const filled = rows.filter((cells) => cells.slice(1).some(Boolean));
  return `What each plan costs under the problem's own congestion\n${table(filled, "lr")}`;
}

function flows(named: Study, columns: Column[], top: number): string | undefined {
  const keys: number[] = [];
  const spreads: number[] = [];
  forEachRoute(columns, (key, flows) => {
    keys.push(key);
    spreads.push(Math.max(...flows) - Math.min(...flows));
  });
  const showsAll = keys.length <= top;
  const chosen = showsAll ? keys : largest(Float64Array.from(spreads), top).indices.map((k) => keys[k]);
  if (!chosen.length) return undefined;
  const shown = new Map(chosen.map((key): [number, number[]] => [key, []]));
  forEachRoute(columns, (key, flows) => shown.get(key)?.push(...flows));

  const width = named.problem.demand.length;
  const format = columnFormat([...shown.values()].flat());
  const rows = [...shown].map(([key, flows]) => [
    groupLabel(named, Math.floor(key / width)),
    placeLabel(named, key % width),
    ...flows.map(format),
  ]);
  const title = showsAll
    ? "People on each route"
    : heading("Routes where the plans differ most", rows.length, keys.length);
  return `${title}\n${table([["From", "To", ...columns.map(({ model }) => model)], ...rows], "llr")}`;
}
