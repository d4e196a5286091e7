import type { Points } from "../types.js";
import { FINITE, isList, readMatrix, refuse } from "./fields.js";
import type { Network, Visitor } from "./network.js";
import { EARTH_RADIUS_KM, type Metric, PointBoxes } from "./point-boxes.js";

const METRICS: Metric[] = ["euclidean", "squared-euclidean", "great-circle", "manhattan"];

function readPoints(name: string, points: Points["supply"], count: number, axes: number): Float64Array {
  const read = readMatrix(name, points, count, axes, FINITE);
  return new Float64Array(count * axes).map((_, k) => read(Math.floor(k / axes), k % axes, k));
}

function toUnitVectors(degrees: Float64Array): Float64Array {
  const vectors = new Float64Array(1.5 * degrees.length);
  for (let p = 0; 2 * p < degrees.length; p++) {
    const latitude = degrees[2 * p] * (Math.PI / 180);
    const longitude = degrees[2 * p + 1] * (Math.PI / 180);
    const ring = Math.cos(latitude);
    vectors.set([ring * Math.cos(longitude), ring * Math.sin(longitude), Math.sin(latitude)], 3 * p);
  }
  return vectors;
}

/** Σ|x − y| or Σ(x − y)² over the coordinates of two points. */
function sumOver(axes: number, x: Float64Array, i: number, y: Float64Array, j: number, manhattan: boolean): number {
  let even = 0;
  let odd = 0;
  let p = i * axes;
  let q = j * axes;
  for (const last = p + axes - 1; p < last; p += 2, q += 2) {
    const first = x[p] - y[q];
    const second = x[p + 1] - y[q + 1];
    even += manhattan ? Math.abs(first) : first * first;
    odd += manhattan ? Math.abs(second) : second * second;
  }
  if (axes & 1) even += manhattan ? Math.abs(x[p] - y[q]) : (x[p] - y[q]) ** 2;
  return even + odd;
}

/** A route between every two points. A scan may pass over those longer than `maxCost`. */
export function pointNetwork(
  { supply, demand, metric = "euclidean" }: Points,
  n: number,
  m: number,
  maxCost: number,
): Network {
  if (!METRICS.includes(metric)) refuse(`points.metric "${metric}" is unknown.`);
  const sphere = metric === "great-circle";
  const manhattan = metric === "manhattan";
  const width = sphere ? 2 : isList(supply?.[0]) ? supply[0].length : supply?.length / n;
  if (!Number.isInteger(width) || width < 1)
    refuse("points.supply must give each group the same number of coordinates.");
  const given = [readPoints("points.supply", supply, n, width), readPoints("points.demand", demand, m, width)];
  const [groups, places] = sphere ? given.map(toUnitVectors) : given;
  const axes = sphere ? 3 : width;
  const antipodes = sphere ? places.map((coordinate) => -coordinate) : places;
  const rooted = sphere || metric === "euclidean";
  // A chord is never longer than its arc, so it screens pairs without an angle. The margin covers rounding.
  const stretch = sphere ? EARTH_RADIUS_KM * (1 - 1e-14) : 1;
  const origin = new Float64Array(axes);
  let boxes: PointBoxes;
  let pricedAt: Float64Array | undefined;

  function search(box: number, i: number, price: number, visit: Visitor): void {
    if (box < boxes.firstLeaf) {
      for (let half = 2 * box; half <= 2 * box + 1; half++) {
        if (price < Infinity && boxes.lowerBound(half, origin) >= price) continue;
        if (maxCost === Infinity || boxes.leastDistance(half, origin) <= maxCost) search(half, i, price, visit);
      }
      return;
    }
    const { points, prices, order } = boxes;
    for (let k = boxes.first[box], end = boxes.end[box]; k < end; k++) {
      const sum = sumOver(axes, origin, 0, points, k, manhattan);
      if ((rooted ? stretch * Math.sqrt(sum) : sum) <= price + prices[k]) visit(i, order[k], i * m + order[k]);
    }
  }

  return {
    cost(i, j) {
      const sum = sumOver(axes, groups, i, places, j, manhattan);
      if (!sphere) return rooted ? Math.sqrt(sum) : sum;
      return 2 * EARTH_RADIUS_KM * Math.atan(Math.sqrt(sum / sumOver(axes, groups, i, antipodes, j, false)));
    },
    find: (i, j) => i * m + j,
    scan(i, price, prices, visit) {
      boxes ??= new PointBoxes(places, axes, metric);
      if (price < Infinity && prices !== pricedAt) boxes.setPrices((pricedAt = prices));
      for (let axis = 0; axis < axes; axis++) origin[axis] = groups[i * axes + axis];
      search(1, i, price, visit);
    },
  };
}
