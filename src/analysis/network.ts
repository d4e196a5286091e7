import type { NumberArray, PerRoute, Routes } from "../types.js";
import { checkList, isList, PRICE, readMatrix, refuse, type RouteField } from "./fields.js";

export type Visitor = (i: number, j: number, k: number) => void;

/** The routes of a problem and their costs, whichever form they were given in. */
export interface Network {
  cost: RouteField;
  /** The route's entry in flat fields, or −1 if it is not listed. Fastest when asked group by group. */
  find(i: number, j: number): number;
  /**
   * Visits every allowed route of group i with c < price + prices[j], and perhaps some that come close. An array of
   * prices must not change once it has been passed.
   */
  scan(i: number, price: number, prices: Float64Array, visit: Visitor): void;
  /** The groups in the order in which they are scanned fastest, where that matters. */
  scanOrder?(): Int32Array;
  /**
   * Where routes are too many to read: for each group, and for each place, the most by which the two prices of one of
   * its routes exceed `cost`, or 0. That is the network's own cost, but may forbid more routes.
   */
  greatestGains?(groupPrices: Float64Array, placePrices: Float64Array, cost: RouteField): Float64Array[];
}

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
