// What every report says: in the terminal, on a page and in a workbook.
import type { Answer } from "./answer.js";
import { assumptionsOf, hasCongestion } from "./assumptions.js";
import { type Changes, changesOf } from "./changes.js";
import { type CostParts, costParts, noiseOf, PART_LABELS, sum } from "./costs.js";
import { amount, count, gap, headline, measured, people, percent, roughCost, withUnit } from "./format.js";
import { type Places, placesOf } from "./places.js";
import { groupName, placeName, unitOf } from "./study.js";
import { type Cell, largest, type Table } from "./table.js";
import { type Histogram, histogramOf, type Trips, usualLimit } from "./trips.js";

export interface Figure {
  label: string;
  value: string;
  detail: string;
}

/** Plain data, which grows only with the number of places. */
export interface Findings {
  description: string;
  size: string;
  unit: string;
  status: string;
  /** What a reader must know before trusting the rest. */
  cautions: string[];
  figures: Record<"mean" | "longest" | "within" | "cost", Figure>;
  trips: Table;
  furthest: Table;
  costs: Table;
  unserved: Table;
  histogram: Histogram;
  changes?: Changes;
  places: Places;
  assumptions: string[];
  /** Which columns were read as what, and what the reader skipped or took for granted. */
  sources: string[];
}

/** Of all the people, so that leaving someone out never raises it. */
function shareWithin(trips: Trips, everyone: number, limit: number): number {
  return trips.peopleWithin(limit) / (Math.max(everyone, trips.people) || 1);
}

function tripsTable({ study, trips, today }: Answer, within: number): Table {
  const unit = unitOf(study);
  const everyone = sum(study.problem.supply);
  const columns = today ? [today.trips, trips] : [trips];
  const row = (label: string, measure: (trips: Trips) => Cell): Cell[] => [label, ...columns.map(measure)];
  return {
    title: measured("Trips", unit),
    headings: today ? ["", "Today", "Plan"] : ["", "Plan"],
    rows: [
      row("Mean", (own) => own.mean()),
      ...(hasCongestion(study.problem) ? [row("Mean with congestion", (own) => own.mean(own.felt))] : []),
      row("Median", (own) => own.quantile(0.5)),
      row("90th percentile", (own) => own.quantile(0.9)),
      row("Longest", (own) => own.longest),
      row(`People within ${withUnit(amount(within), unit)}`, (own) => ({ share: shareWithin(own, everyone, within) })),
    ],
  };
}

function furthestTable({ study, trips }: Answer, top: number): Table {
  const { from, to, flow } = trips.plan;
  const routes = trips.furthestRoutes();
  const lengths = Float64Array.from(routes, (k) => (k < 0 ? -Infinity : trips.lengths[k]));
  return {
    title: "Who travels furthest",
    headings: ["From", "To", "People", measured("Trip", unitOf(study))],
    rows: largest(lengths, top, -Infinity)
      .indices.map((i) => routes[i])
      .map((k) => [groupName(study, from[k]), placeName(study, to[k]), flow[k], trips.lengths[k]]),
  };
}

function costsTable({ study, solution, today }: Answer, parts: CostParts): Table {
  const names = Object.keys(parts) as (keyof CostParts)[];
  const row = (label: string, before: Cell, after: Cell): Cell[] => (today ? [label, before, after] : [label, after]);
  const label = (name: keyof CostParts): string =>
    name === "cost" ? "Travel" : PART_LABELS[name].replace(/^./, (letter) => letter.toUpperCase());
  return {
    title: measured("Cost for everyone together", unitOf(study)),
    headings: today ? ["", "Today", "Plan"] : ["", "Plan"],
    rows: [
      ...names
        .filter((name) => name === "cost" || parts[name] || today?.parts[name])
        .map((name) => row(label(name), today?.parts[name], parts[name])),
      row("Total", today?.cost, solution.objective),
    ],
  };
}

function unservedTable({ study, solution: { unserved } }: Answer, top: number): Table {
  const { indices, count } = largest(unserved, top, noiseOf(study.problem));
  return {
    title: "Groups with people left out",
    headings: ["Group", "Without a place", "People"],
    rows: indices.map((i) => [groupName(study, i), unserved[i], study.problem.supply[i]]),
    total: count,
  };
}

function cautionsOf({ study: { problem }, solution }: Answer): string[] {
  const { status, marginalError, warnings, unserved } = solution;
  const cautions = [...warnings];
  if (status !== "optimal" && marginalError > 1e-9) {
    cautions.push(`This plan is unfinished: it misses the numbers of people and seats by ${gap(marginalError)}.`);
  }
  if (sum(unserved) > noiseOf(problem)) {
    const isFree = problem.unservedCost === undefined && problem.supplyPenalty === undefined;
    const why = isFree ? " That costs nothing in this model, so it leaves out those who are dearest to serve." : "";
    cautions.push(`This plan leaves ${people(sum(unserved))} without a place.${why}`);
  }
  return cautions;
}

function describeParts(parts: CostParts, total: number): string {
  const present = (Object.entries(parts) as [keyof CostParts, number][]).filter(([, value]) => value !== 0);
  const asShares = present.every(([, value]) => value > 0);
  const size = (value: number): string => (asShares ? percent(value / total) : headline(value));
  return present.map(([part, value]) => `${size(value)} ${part === "cost" ? "travel" : PART_LABELS[part]}`).join(", ");
}

function figuresOf(answer: Answer, parts: CostParts, within: number): Findings["figures"] {
  const { study, solution, trips, today } = answer;
  const unit = unitOf(study);
  const everyone = sum(study.problem.supply);
  const length = (value: number | undefined): string => (value === undefined ? "None" : roughCost(value, unit));
  const share = (own: Trips): string => percent(shareWithin(own, everyone, within));
  const [[group, place] = []] = furthestTable(answer, 1).rows;
  return {
    mean: {
      label: "Mean trip",
      value: length(trips.mean()),
      detail: today ? `${length(today.trips.mean())} today` : `Median ${length(trips.quantile(0.5))}`,
    },
    longest: {
      label: "Longest trip",
      value: length(trips.longest),
      detail: today ? `${length(today.trips.longest)} today` : group === undefined ? "" : `${group} to ${place}`,
    },
    within: {
      label: `Within ${withUnit(amount(within), unit)}`,
      value: share(trips),
      detail: today ? `${share(today.trips)} today` : `of ${people(everyone)}`,
    },
    cost: {
      label: "Total cost",
      value: withUnit(headline(solution.objective), unit),
      detail: describeParts(parts, solution.objective),
    },
  };
}

/** @param top The most rows in a list. */
export function findingsOf(answer: Answer, top: number): Findings {
  const { study, solution, trips, today } = answer;
  const { problem, description = "", readings = [], notes = [] } = study;
  const { supply, demand } = problem;
  const within = study.within ?? usualLimit(today?.trips ?? trips);
  const parts = costParts(problem, solution);
  const bound = Number.isFinite(solution.lowerBound)
    ? ` No plan costs less than ${withUnit(amount(solution.lowerBound), unitOf(study))}.`
    : "";
  return {
    description,
    size: `${people(sum(supply))} in ${count(supply.length, "group")}, and ${amount(sum(demand))} seats at ${count(demand.length, "place")}.`,
    unit: unitOf(study),
    status:
      solution.status === "optimal"
        ? "Proved optimal: under these assumptions, no plan costs less."
        : `Not proved optimal: the solver stopped early.${bound}`,
    cautions: cautionsOf(answer),
    figures: figuresOf(answer, parts, within),
    trips: tripsTable(answer, within),
    furthest: furthestTable(answer, top),
    costs: costsTable(answer, parts),
    unserved: unservedTable(answer, top),
    histogram: histogramOf(trips, today?.trips, within),
    changes: today && changesOf(answer, today, top),
    places: placesOf(study, solution),
    assumptions: assumptionsOf(study, trips),
    sources: [...readings, ...notes],
  };
}
