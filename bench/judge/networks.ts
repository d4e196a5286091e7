// The three forms of a workload, behind the two questions that the judge asks of them.

import { type DenseWorkload, entry, type PointWorkload, type SparseWorkload } from "../workloads.js";

export type Workload = DenseWorkload | SparseWorkload | PointWorkload;

type Visit = (j: number, cost: number, congestion: number) => void;

export interface Network {
  /** Undefined if the route does not exist. */
  route(i: number, j: number): { cost: number; congestion: number } | undefined;
  /** Makes a function that visits every route of row i that costs less than its two prices. */
  gainful(demandPrices: Float64Array): (i: number, supplyPrice: number, visit: Visit) => void;
}

function dense({ demand: { length: m }, cost, congestion }: DenseWorkload): Network {
  return {
    route: (i, j) => ({ cost: cost[i * m + j], congestion: entry(congestion, i * m + j) }),
    gainful: (prices) => (i, price, visit) => {
      for (let j = 0, k = i * m; j < m; j++, k++)
        if (cost[k] < price + prices[j]) visit(j, cost[k], entry(congestion, k));
    },
  };
}

/** Generated route lists give each group the same number of routes, one group after another. */
function sparse({ supply, routes: { from, to }, cost, congestion }: SparseWorkload): Network {
  const degree = to.length / supply.length;
  if (from.some((i, k) => i !== Math.floor(k / degree))) throw new Error("The judge cannot read this route list.");
  return {
    route(i, j) {
      for (let k = i * degree; k < (i + 1) * degree; k++) {
        if (to[k] === j) return { cost: cost[k], congestion: entry(congestion, k) };
      }
    },
    gainful: (prices) => (i, price, visit) => {
      for (let k = i * degree; k < (i + 1) * degree; k++) {
        if (cost[k] < price + prices[to[k]]) visit(to[k], cost[k], entry(congestion, k));
      }
    },
  };
}

/** Places near each other, in about √m groups of √m. */
function neighbourhoods(places: Float64Array): Int32Array[] {
  const m = places.length / 2;
  const cut = (members: Int32Array, axis: number): Int32Array[] => {
    members.sort((j, k) => places[2 * j + axis] - places[2 * k + axis]);
    const size = Math.ceil(members.length / m ** 0.25);
    return Array.from({ length: Math.ceil(members.length / size) }, (_, k) => members.slice(k * size, (k + 1) * size));
  };
  const all = Int32Array.from({ length: m }, (_, j) => j);
  return cut(all, 0).flatMap((strip) => cut(strip, 1));
}

function points({
  points: { supply: homes, demand: places, metric },
  congestion: { perPlace },
}: PointWorkload): Network {
  const distance = (from: Float64Array, i: number, j: number): number => {
    const [dx, dy] = [from[2 * i] - places[2 * j], from[2 * i + 1] - places[2 * j + 1]];
    return Math.sqrt(dx * dx + dy * dy);
  };
  const squared = metric === "squared-euclidean";
  const costOf = (length: number): number => (squared ? length * length : length);
  return {
    route: (i, j) => ({ cost: costOf(distance(homes, i, j)), congestion: entry(perPlace, j) }),
    gainful(prices) {
      // By the triangle inequality, no member gains unless the hub lies within ξ + reach of the group. For squares,
      // no member is nearer than the hub less the radius.
      const areas = neighbourhoods(places).map((members) => {
        const hub = members[members.length >> 1];
        const greatest = (of: (j: number) => number): number =>
          members.reduce((most, j) => Math.max(most, of(j)), -Infinity);
        const reach = greatest((j) => prices[j] + (squared ? 0 : distance(places, hub, j)));
        return { members, hub, reach, radius: squared ? greatest((j) => distance(places, hub, j)) : 0 };
      });
      return (i, price, visit) => {
        for (const { members, hub, reach, radius } of areas) {
          if (costOf(Math.max(0, distance(homes, i, hub) - radius)) > price + reach) continue;
          for (let k = 0; k < members.length; k++) {
            const j = members[k];
            const cost = costOf(distance(homes, i, j));
            if (cost < price + prices[j]) visit(j, cost, entry(perPlace, j));
          }
        }
      };
    },
  };
}

export function networkOf(problem: Workload): Network {
  if ("points" in problem) return points(problem);
  return "routes" in problem ? sparse(problem) : dense(problem);
}
