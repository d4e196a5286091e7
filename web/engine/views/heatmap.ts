import type { NumberArray, Plan } from "hqot";
import type { Case } from "../case.js";
import type { Heatmap, HeatmapAxis } from "../protocol.js";
import type { Position } from "../../../src/report/geography.js";
import { mainRoutes } from "../../../src/report/routes.js";

/** Finer cells than these could not be told apart. */
const MAX_BINS = 100;

interface Bins extends HeatmapAxis {
  binOf: Int32Array;
}

/** @param rank Lines are shown in its rising order; by default as listed. */
function bins(names: readonly string[], sizes: NumberArray, rank?: NumberArray): Bins {
  const order = Int32Array.from(names, (_, k) => k);
  if (rank) order.sort((a, b) => rank[a] - rank[b]);
  const binSize = Math.ceil(names.length / MAX_BINS);
  const binOf = new Int32Array(names.length);
  order.forEach((line, position) => (binOf[line] = Math.floor(position / binSize)));
  const labels = Array.from({ length: Math.ceil(names.length / binSize) }, (_, bin) => {
    const members = order.subarray(bin * binSize, (bin + 1) * binSize);
    return names[members.reduce((best, line) => (sizes[line] > sizes[best] ? line : best))];
  });
  return { labels, binSize, binOf };
}

interface Layout {
  rows: Bins;
  columns: Bins;
  order: Heatmap["order"];
}

/** Bins of unrelated groups would all look alike, so like groups are brought together. */
function layoutOf({ study: { problem, groupNames, placeNames }, geography }: Case, guide: Plan): Layout {
  const southing = (positions: Position[]): number[] => positions.map(([, y]) => -y);
  const order = geography ? "north-to-south" : guide.rows > MAX_BINS ? "main-place" : "listed";
  const mainPlaces = order === "main-place" ? mainRoutes(guide).map((k) => guide.to[k] ?? guide.columns) : undefined;
  return {
    rows: bins(groupNames, problem.supply, geography ? southing(geography.groups) : mainPlaces),
    columns: bins(placeNames, problem.demand, geography && southing(geography.places)),
    order,
  };
}

/** A case keeps its first layout, so that its heatmaps compare. */
const layouts = new WeakMap<Case, Layout>();

/** @param guide The plan that orders the groups, where coordinates cannot. */
export function heatmapOf(shown: Case, { from, to, flow }: Plan, guide: Plan): Heatmap {
  const layout = layouts.get(shown) ?? layoutOf(shown, guide);
  layouts.set(shown, layout);
  const { binOf: rowOf, ...rows } = layout.rows;
  const { binOf: columnOf, ...columns } = layout.columns;

  const width = columns.labels.length;
  const people = new Float64Array(rows.labels.length * width);
  flow.forEach((amount, k) => (people[rowOf[from[k]] * width + columnOf[to[k]]] += amount));
  const rowSizes = new Float64Array(rows.labels.length);
  shown.study.problem.supply.forEach((size, i) => (rowSizes[rowOf[i]] += size));
  return { rows, columns, people, rowSizes, order: layout.order };
}
