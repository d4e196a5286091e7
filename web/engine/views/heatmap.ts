import type { NumberArray, Plan } from "hqot";
import type { Case } from "../case.js";
import type { Heatmap, HeatmapAxis, Position } from "../protocol.js";

/** Finer cells than these could not be told apart. */
const MAX_BINS = 100;

interface Bins extends HeatmapAxis {
  binOf: Int32Array;
}

function bins(names: readonly string[], sizes: NumberArray, positions: Position[] | undefined): Bins {
  const order = Int32Array.from(names, (_, k) => k);
  if (positions) order.sort((a, b) => positions[b][1] - positions[a][1]);
  const binSize = Math.ceil(names.length / MAX_BINS);
  const binOf = new Int32Array(names.length);
  order.forEach((line, rank) => (binOf[line] = Math.floor(rank / binSize)));
  const labels = Array.from({ length: Math.ceil(names.length / binSize) }, (_, bin) => {
    const members = order.subarray(bin * binSize, (bin + 1) * binSize);
    return names[members.reduce((best, line) => (sizes[line] > sizes[best] ? line : best))];
  });
  return { labels, binSize, binOf };
}

/** Sorting a million groups once is enough. */
const layouts = new WeakMap<Case, [Bins, Bins]>();

export function heatmapOf(shown: Case, { from, to, flow }: Plan): Heatmap {
  const { problem, groupNames, placeNames, geography } = shown;
  const layout = layouts.get(shown) ?? [
    bins(groupNames, problem.supply, geography?.groups),
    bins(placeNames, problem.demand, geography?.places),
  ];
  layouts.set(shown, layout);
  const [{ binOf: rowOf, ...rows }, { binOf: columnOf, ...columns }] = layout;

  const width = columns.labels.length;
  const people = new Float64Array(rows.labels.length * width);
  flow.forEach((amount, k) => (people[rowOf[from[k]] * width + columnOf[to[k]]] += amount));
  const rowSizes = new Float64Array(rows.labels.length);
  problem.supply.forEach((size, i) => (rowSizes[rowOf[i]] += size));
  return { rows, columns, people, rowSizes, northToSouth: geography !== undefined };
}
