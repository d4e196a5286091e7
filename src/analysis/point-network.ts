import type { NumberArray, Points } from "../types.js";
import { FINITE, isList, readMatrix, refuse } from "./fields.js";
import type { Network, Visitor } from "./network.js";
import { PointBatch } from "./point-batch.js";
import { EARTH_RADIUS_KM, type Metric, PointBoxes } from "./point-boxes.js";
import { greatestGainsIn } from "./point-gains.js";

const METRICS: Metric[] = ["euclidean", "squared-euclidean", "great-circle", "manhattan"];
/** Reading all places in a batch takes as long as meeting this share of them in boxes, and testing a box as this many. */
const BATCH_SHARE = 0.3;
const PLACES_PER_BOX = 3;
/** Starting on a batch takes about as long as meeting this many places. */
const BATCH_START = 200;

function readPoints(name: string, points: Points["supply"], count: number, axes: number): Float64Array {
  const read = readMatrix(name, points, count, axes, FINITE);
  if (!isList(points[0])) return new Float64Array(points as NumberArray);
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
  let batch: PointBatch;
  let pricedAt: Float64Array | undefined;
  let work = 0;
  /** After a search that did not pay, this many groups are read in full, and twice as many if the next does not. */
  let pause = 0;
  let paused = 0;

  /** The places that the last search found, from `origin` and at this price. Repeated points ask for the same again. */
  const found: number[] = [];
  let foundAt = NaN;

  function search(box: number, price: number): void {
    if (box < boxes.firstLeaf) {
      work += 2 * PLACES_PER_BOX;
      for (let half = 2 * box; half <= 2 * box + 1; half++) {
        if (price < Infinity && boxes.rulesOut(half, origin, price)) continue;
        if (maxCost === Infinity || boxes.leastDistance(half, origin) <= maxCost) search(half, price);
      }
      return;
    }
    const { points, prices, order } = boxes;
    work += boxes.end[box] - boxes.first[box];
    for (let k = boxes.first[box], end = boxes.end[box]; k < end; k++) {
      const sum = sumOver(axes, origin, 0, points, k, manhattan);
      if ((rooted ? stretch * Math.sqrt(sum) : sum) <= price + prices[k]) found.push(order[k]);
    }
  }

  function readAll(i: number, price: number, prices: Float64Array, visit: Visitor): void {
    const sums = (batch ??= new PointBatch(groups, places, axes, manhattan)).sumsFrom(i);
    // The batch adds in another order than `cost` does.
    const share = stretch * (1 - axes * Number.EPSILON);
    for (let j = 0; j < m; j++) {
      const least = share * (rooted ? Math.sqrt(sums[j]) : sums[j]);
      if (least <= price + prices[j] && least <= maxCost) visit(i, j, i * m + j);
    }
  }

  return {
    cost(i, j) {
      const sum = sumOver(axes, groups, i, places, j, manhattan);
      if (!sphere) return rooted ? Math.sqrt(sum) : sum;
      return 2 * EARTH_RADIUS_KM * Math.atan(Math.sqrt(sum / sumOver(axes, groups, i, antipodes, j, false)));
    },
    find: (i, j) => i * m + j,
    // Neighbours take the same turns in the tree, which the processor then foresees. With many axes, groups are read in
    // batches, which must follow each other.
    scanOrder: axes > 3 ? undefined : () => new PointBoxes(groups, axes, metric).order,
    greatestGains(groupPrices, placePrices, cost) {
      const [ofGroups, ofPlaces] = [groups, places].map((points) => new PointBoxes(points, axes, metric));
      ofGroups.setPrices(groupPrices);
      ofPlaces.setPrices(placePrices);
      return [
        greatestGainsIn(ofPlaces, groups, groupPrices, (i, j) => cost(i, j, i * m + j), maxCost),
        greatestGainsIn(ofGroups, places, placePrices, (j, i) => cost(i, j, i * m + j), maxCost),
      ];
    },
    scan(i, price, prices, visit) {
      if (paused-- > 0) return readAll(i, price, prices, visit);
      boxes ??= new PointBoxes(places, axes, metric);
      let repeated = price === foundAt && prices === pricedAt;
      if (price < Infinity && prices !== pricedAt) boxes.setPrices((pricedAt = prices));
      for (let axis = 0; axis < axes; axis++) {
        repeated &&= origin[axis] === groups[i * axes + axis];
        origin[axis] = groups[i * axes + axis];
      }
      work = 0;
      if (!repeated) {
        found.length = 0;
        search(1, (foundAt = price));
      }
      for (const j of found) visit(i, j, i * m + j);
      paused = pause = work > BATCH_START + BATCH_SHARE * m && price < Infinity ? Math.max(4, 2 * pause) : 0;
    },
  };
}
