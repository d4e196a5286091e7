import type { NumberArray, PerRoute, Points, Routes } from "../types.js";
import { checkList, FINITE, isList, PRICE, readMatrix, refuse, type RouteField } from "./fields.js";

export type Visitor = (i: number, j: number, k: number) => void;

/** The routes of a problem and their costs, whichever form they were given in. */
export interface Network {
  cost: RouteField;
  /** The route's entry in flat fields, or −1 if it is not listed. Fastest when asked group by group. */
  find(i: number, j: number): number;
  /** Visits every allowed route of group i with c ≤ price + prices[j], and perhaps a few that come close. */
  scan(i: number, price: number, prices: Float64Array, visit: Visitor): void;
}

const EARTH_RADIUS_KM = 6371.0088;

export function denseNetwork(field: PerRoute, n: number, m: number): Network {
  const cost = readMatrix("cost", field, n, m, PRICE);
  const sameCost = isList(field) ? undefined : new Float64Array(m).fill(field);
  return {
    cost,
    find: (i, j) => i * m + j,
    scan(i, price, prices, visit) {
      const lists = field as readonly NumberArray[];
      const row = sameCost ?? (isList(lists[0]) ? lists[i] : undefined);
      const costs = row ?? (field as NumberArray);
      const offset = row ? 0 : i * m;
      for (let j = 0; j < m; j++) {
        const c = costs[offset + j];
        if (c <= price + prices[j] && c < Infinity) visit(i, j, i * m + j);
      }
    },
  };
}

export function countRoutes({ from, to }: Routes, n: number, m: number): number {
  const count = from?.length;
  checkList("routes.from", from, count, [0, n - 1, `a group from 0 to ${n - 1}`]);
  checkList("routes.to", to, count, [0, m - 1, `a place from 0 to ${m - 1}`]);
  const k = from.findIndex((i, route) => i % 1 > 0 || to[route] % 1 > 0);
  return k < 0 ? count : refuse(`routes: route ${k} is (${from[k]}, ${to[k]}); give whole numbers.`);
}

export function sparseNetwork(routes: Routes, field: PerRoute, n: number, m: number): Network {
  const { from, to } = routes;
  const count = countRoutes(routes, n, m);
  const cost = readMatrix("cost", field, n, m, PRICE, count);
  // Each group's routes form a chain: first[i], next[first[i]], … until −1.
  const first = new Int32Array(n).fill(-1);
  const next = new Int32Array(count);
  for (let k = count - 1; k >= 0; k--) {
    next[k] = first[from[k]];
    first[from[k]] = k;
  }
  const routeTo = new Int32Array(m).fill(-1);
  let marked = -1;
  const find = (i: number, j: number): number => {
    if (marked !== i) for (let k = first[(marked = i)]; k >= 0; k = next[k]) routeTo[to[k]] = k;
    return from[routeTo[j]] === i ? routeTo[j] : -1;
  };
  for (let i = 0; i < n; i++) {
    for (let k = first[i]; k >= 0; k = next[k]) {
      if (find(i, to[k]) !== k) refuse(`routes: route ${k}, (${i}, ${to[k]}), is repeated; list it once.`);
    }
  }
  return {
    cost,
    find,
    scan(i, price, prices, visit) {
      for (let k = first[i]; k >= 0; k = next[k]) {
        const c = cost(i, to[k], k);
        if (c <= price + prices[to[k]] && c < Infinity) visit(i, to[k], k);
      }
    },
  };
}

/** Three coordinates a point, padded with zeros; unit vectors for latitudes and longitudes. */
function readPoints(
  name: string,
  points: Points["supply"],
  count: number,
  width: number,
  sphere: boolean,
): Float64Array {
  const read = readMatrix(name, points, count, width, FINITE);
  const xyz = new Float64Array(3 * count);
  for (let p = 0; p < count; p++) {
    for (let axis = 0; axis < width; axis++) xyz[3 * p + axis] = read(p, axis, p * width + axis);
    if (!sphere) continue;
    const latitude = xyz[3 * p] * (Math.PI / 180);
    const longitude = xyz[3 * p + 1] * (Math.PI / 180);
    const ring = Math.cos(latitude);
    xyz.set([ring * Math.cos(longitude), ring * Math.sin(longitude), Math.sin(latitude)], 3 * p);
  }
  return xyz;
}

/** The first place from j on whose stretched squared distance is within its price. With no call inside, it stays tight. */
function nextInReach(
  places: Float64Array,
  prices: Float64Array,
  j: number,
  x: number,
  y: number,
  z: number,
  price: number,
  stretch: number,
  squared: boolean,
): number {
  for (let p = 3 * j; j < prices.length; j++, p += 3) {
    const reach = price + prices[j];
    const dx = x - places[p];
    const dy = y - places[p + 1];
    const dz = z - places[p + 2];
    if (stretch * (dx * dx + dy * dy + dz * dz) <= (squared ? reach : reach * Math.abs(reach))) break;
  }
  return j;
}

export function pointNetwork({ supply, demand, metric = "euclidean" }: Points, n: number, m: number): Network {
  const sphere = metric === "great-circle";
  const squared = metric === "squared-euclidean";
  if (!sphere && !squared && metric !== "euclidean") refuse(`points.metric "${metric}" is unknown.`);
  const width = sphere ? 2 : isList(supply?.[0]) ? supply[0].length : supply?.length / n;
  if (![1, 2, 3].includes(width)) refuse("points.supply must give 1 to 3 coordinates for each group.");
  const groups = readPoints("points.supply", supply, n, width, sphere);
  const places = readPoints("points.demand", demand, m, width, sphere);
  const squaredNorm = (i: number, j: number, sign: number): number =>
    (groups[3 * i] + sign * places[3 * j]) ** 2 +
    (groups[3 * i + 1] + sign * places[3 * j + 1]) ** 2 +
    (groups[3 * i + 2] + sign * places[3 * j + 2]) ** 2;
  // A chord is never longer than its arc, so it screens pairs without a root or an angle. The margin covers rounding.
  const stretch = (sphere ? EARTH_RADIUS_KM ** 2 : 1) * (1 - 1e-14);
  return {
    cost(i, j) {
      const square = squaredNorm(i, j, -1);
      if (!sphere) return squared ? square : Math.sqrt(square);
      return 2 * EARTH_RADIUS_KM * Math.atan2(Math.sqrt(square), Math.sqrt(squaredNorm(i, j, 1)));
    },
    find: (i, j) => i * m + j,
    scan(i, price, prices, visit) {
      const [x, y, z] = groups.subarray(3 * i, 3 * i + 3);
      for (let j = 0; (j = nextInReach(places, prices, j, x, y, z, price, stretch, squared)) < m; j++)
        visit(i, j, i * m + j);
    },
  };
}
