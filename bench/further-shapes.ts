// More structures of the same kinds as those in shapes.ts. Most are rich in ties.

import {
  distance,
  distances,
  list,
  masses,
  matrix,
  quotas,
  type Random,
  rankings,
  type Structures,
} from "./shape-parts.js";

type Trip = (length: number, home: number[], place: number[], group: number, site: number) => number;

/** Costs between points that are spread evenly over a square of side 100. */
function town(n: number, m: number, { uniform }: Random, costOf: Trip): Float64Array {
  const [homes, places] = [n, m].map((count) => list(count, () => [100 * uniform(), 100 * uniform()]));
  return matrix(n, m, (i, j) => costOf(distance(homes[i], places[j]), homes[i], places[j], i, j));
}

const inTown =
  (costOf: Trip): Structures[string] =>
  (n, m, r) => ({ ...masses(n, m, r), cost: town(n, m, r, costOf) });

/** Groups lie evenly between 0 and 100, and places crowd toward 0 if `skew` is above 1. */
const onLine =
  (skew: number, costOf: (group: number, place: number) => number): Structures[string] =>
  (n, m, r) => {
    const [x, y] = [list(n, () => 100 * r.uniform()), list(m, () => 100 * r.uniform() ** skew)];
    return { ...masses(n, m, r), cost: matrix(n, m, (i, j) => costOf(x[i], y[j])) };
  };

const blocksApart = (p: number, q: number): number => Math.abs(Math.round(p / 5) - Math.round(q / 5));
const BRIDGE = [50, 30];

export const furtherStructures: Structures = {
  "ring-road": onLine(2, (x, y) => Math.min(Math.abs(x - y), 100 - Math.abs(x - y))),
  timetable: onLine(1, (wanted, given) => Math.max(3 * (given - wanted), wanted - given)),
  grades: onLine(2, (x, y) => (Math.floor(x / 10) - Math.floor(y / 10)) ** 2 + 1),
  "fare-zones": inTown((length) => 2 + Math.floor(length / 20)),
  "city-blocks": inTown((_, p, q) => blocksApart(p[0], q[0]) + blocksApart(p[1], q[1])),
  river: inTown((length, p, q) => (p[0] < 40 === q[0] < 55 ? length : distance(p, BRIDGE) + distance(q, BRIDGE) + 10)),
  catchment: inTown((length) => (length < 20 ? length : length + 500)),
  "capped-fare": inTown((length) => Math.min(length, 8)),
  languages: inTown((length, _p, _q, i, j) => Math.round(length) + (i % 5 === j % 4 ? 0 : 1e4)),
  "quarter-hours": (n, m, r) => ({ ...masses(n, m, r), cost: distances(n, m, r).map((d) => 15 * Math.ceil(d / 15)) }),
  "yes-or-no": (n, m, r) => ({ ...masses(n, m, r), cost: matrix(n, m, () => Number(r.uniform() > 0.02)) }),
  "top-three": (n, m, r) => ({
    ...masses(n, m, r),
    cost: rankings(n, m, r, 1.5).map((rank) => (rank <= 3 ? rank * rank : 100)),
  }),
  "top-twenty": (n, m, r) => ({
    ...masses(n, m, r, { seats: 1.2 }),
    cost: rankings(n, m, r, 1).map((rank) => (rank <= 20 ? rank : 1e4)),
    balance: "demand-at-most",
  }),
  "within-reach": (n, m, r) => ({
    ...masses(n, m, r, { seats: 1.1 }),
    cost: town(n, m, r, (length) => (length < 25 ? length : Infinity)),
    balance: "demand-at-most",
    unservedCost: 200,
  }),
  "sizes-by-rank"(n, m, r) {
    let rank = 0;
    return {
      ...masses(n, m, r, { size: () => 5 + Math.floor(1e6 / ++rank) }),
      cost: town(n, m, r, (length) => length),
    };
  },
  "loose-quotas"(n, m, r) {
    const sizes = masses(n, m, r);
    return { ...sizes, cost: town(n, m, r, (length) => length), capacity: quotas(sizes, 8) };
  },
};
