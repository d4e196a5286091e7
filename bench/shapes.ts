// Seeded problems with the structures that users bring. Masses are whole, so each also serves the integer model.

import { furtherStructures } from "./further-shapes.js";
import {
  distances,
  families,
  images,
  list,
  masses,
  matrix,
  type Planning,
  quotas,
  type Random,
  randomOf,
  rankings,
  type Structures,
} from "./shape-parts.js";
import { type DenseWorkload, filled } from "./workloads.js";

export type Shaped = DenseWorkload & Planning & { integer?: boolean };

const structures: Structures = {
  cities: (n, m, r) => ({ ...masses(n, m, r), cost: distances(n, m, r) }),
  "heavy-tailed-masses": (n, m, r) => ({
    ...masses(n, m, r, { size: () => Math.floor(Math.min(1e7, 20 / r.uniform() ** 1.5)) }),
    cost: distances(n, m, r),
  }),
  families: (n, m, r) => ({ ...families(n, m, r), cost: distances(n, m, r) }),
  "whole-minutes": (n, m, r) => ({ ...masses(n, m, r), cost: distances(n, m, r).map((d) => Math.round(d / 10)) }),
  "one-road"(n, m, r) {
    const [x, y] = [list(n, () => 100 * r.uniform()), list(m, () => 100 * r.uniform() ** 2)];
    return { ...masses(n, m, r), cost: matrix(n, m, (i, j) => Math.abs(x[i] - y[j])) };
  },
  "through-a-hub"(n, m, r) {
    const [x, y] = [n, m].map((count) =>
      list(count, () => ({ spoke: Math.floor(8 * r.uniform()), out: 50 * r.uniform() })),
    );
    const trip = (i: number, j: number): number =>
      x[i].spoke === y[j].spoke ? Math.abs(x[i].out - y[j].out) : x[i].out + y[j].out;
    return { ...masses(n, m, r), cost: matrix(n, m, trip) };
  },
  "images-squared": (n, m, r) => images(n, m, r, (x, y) => x * x + y * y),
  "images-manhattan": (n, m, r) => images(n, m, r, (x, y) => Math.abs(x) + Math.abs(y)),
  assortative(n, m, r) {
    const [skill, quality] = [list(n, r.normal), list(m, r.normal)];
    return { ...masses(n, m, r), cost: matrix(n, m, (i, j) => -10 * skill[i] * quality[j]) };
  },
  "times-table": (n, m, r) => ({ ...masses(n, m, r), cost: matrix(n, m, (i, j) => (i + 1) * (j + 1)) }),
  embeddings(n, m, r) {
    const [x, y] = [list(n, () => list(32, r.normal)), list(m, () => list(32, () => 0.5 + r.normal()))];
    return { ...masses(n, m, r), cost: matrix(n, m, (i, j) => x[i].reduce((d, v, k) => d + (v - y[j][k]) ** 2, 0)) };
  },
  "shared-tastes": (n, m, r) => ({ ...masses(n, m, r), cost: rankings(n, m, r) }),
  "top-five-or-penalty": (n, m, r) => ({
    ...masses(n, m, r),
    cost: rankings(n, m, r).map((rank) => (rank <= 5 ? rank : 1000)),
  }),
  "top-ten-or-unserved": (n, m, r) => ({
    ...masses(n, m, r, { seats: 1.1 }),
    cost: rankings(n, m, r).map((rank) => (rank <= 10 ? rank : Infinity)),
    balance: "demand-at-most",
    unservedCost: 100,
  }),
  "three-insurers": (n, m, r) => ({
    ...masses(n, m, r),
    cost: distances(n, m, r).map((d, k) => (Math.floor(k / m) % 3 === (k % m) % 3 ? d : 1e6 + d)),
  }),
  deadlines(n, m, r) {
    const { supply } = masses(n, m, r);
    const last = (i: number): number => Math.floor((i * m) / n);
    const demand = filled(m, () => 1);
    supply.forEach((mass, i) => (demand[last(i)] += mass));
    const cost = matrix(n, m, (i, j) => (j <= last(i) ? 1 + 99 * r.uniform() : Infinity));
    return { supply, demand, cost, balance: "demand-at-most" };
  },
  quotas(n, m, r) {
    const sizes = masses(n, m, r);
    return { ...sizes, cost: distances(n, m, r), capacity: quotas(sizes, 3) };
  },
  "spare-seats": (n, m, r) => ({
    ...masses(n, m, r, { seats: 1.05 }),
    cost: distances(n, m, r),
    balance: "demand-at-most",
  }),
  "crowded-places": (n, m, r) => ({
    ...masses(n, m, r, { seats: 2 }),
    cost: distances(n, m, r),
    balance: "demand-at-most",
    crowding: (0.2 * m) / n,
  }),
  "short-of-seats": (n, m, r) => ({
    ...masses(n, m, r, { seats: 0.7 }),
    cost: distances(n, m, r),
    balance: "supply-at-most",
  }),
};

const congestions: Record<string, (cost: Float64Array, random: Random) => number | Float64Array> = {
  none: () => 0,
  weak: () => 0.001,
  strong: () => 1,
  /** A trip takes twice as long when 200 people share it. */
  "by-length": (cost) => cost.map((c) => (Number.isFinite(c) ? Math.abs(c) / 200 : 0)),
  /** One route in five is congested. */
  patchy: (cost, { uniform }) => cost.map(() => (uniform() < 0.2 ? uniform() : 0)),
};

export const SHAPES = Object.keys(structures);
export const FURTHER_SHAPES = Object.keys(furtherStructures);
const allStructures = { ...structures, ...furtherStructures };
const CONGESTIONS = Object.keys(congestions);
/** A million routes each: square, tall and wide. */
export const SHAPE_SIZES = ["1000x1000", "20000x50", "200x5000"];

/** The shape under each congestion in turn, as `shaped` gives it, but with its costs worked out once. */
export function* underEachCongestion(shape: string, size: string, seed = 1): Generator<[string, Shaped]> {
  const [n, m] = size.split("x").map(Number);
  const random = randomOf(seed);
  const structure = allStructures[shape](n, m, random);
  for (const [name, make] of Object.entries(congestions)) {
    yield [name, { ...structure, congestion: make(structure.cost, random) }];
  }
}

/** Builds the problem for a name such as "cities/weak/1000x1000": shape, congestion, size. */
export function shaped(name: string, seed = 1): Shaped {
  const [, shape, congestion, n, m] = /^([\w-]+)\/([\w-]+)\/(\d+)x(\d+)$/.exec(name) ?? [];
  if (!Object.hasOwn(allStructures, shape) || !CONGESTIONS.includes(congestion))
    throw new Error(`No shape is named "${name}": the form is SHAPE/${CONGESTIONS.join("|")}/ROWSxCOLUMNS.`);
  const random = randomOf(seed);
  const structure = allStructures[shape](Number(n), Number(m), random);
  return { ...structure, congestion: congestions[congestion](structure.cost, random) };
}
