// What the shapes are built from.

import type { Problem } from "hqot";
import { filled, generator, type Masses, sum } from "./workloads.js";

export type Planning = Pick<Problem, "balance"> & { capacity?: Float64Array; unservedCost?: number; crowding?: number };
export type Structure = Masses & Planning & { cost: Float64Array };

export interface Random {
  uniform(): number;
  normal(): number;
}

export function randomOf(seed: number): Random {
  const next = generator(Math.imul(seed, 0x9e3779b1) + 1);
  // Never 0, whose logarithm is infinite.
  const uniform = (): number => next() + 2 ** -33;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export const list = <Item>(count: number, make: (k: number) => Item): Item[] =>
  Array.from({ length: count }, (_, k) => make(k));

export const matrix = (n: number, m: number, entry: (i: number, j: number) => number): Float64Array =>
  filled(n * m, (k) => entry(Math.floor(k / m), k % m));

export const distance = (p: number[], q: number[]): number => Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2);

/** Whole shares of `total`, in proportion to `weights`. */
function share(total: number, weights: Float64Array): Float64Array {
  const weightSum = sum(weights);
  const shares = weights.map((weight) => Math.floor((weight / weightSum) * total));
  for (let k = total - sum(shares); k > 0; k--) shares[k % shares.length]++;
  return shares;
}

/** `size` draws a group's size, and there are `seats` for each person. */
export function masses(
  n: number,
  m: number,
  { uniform }: Random,
  { size = (): number => 20 + Math.floor(161 * uniform()), seats = 1 } = {},
): Masses {
  const supply = filled(n, size);
  const weights = filled(m, () => 0.2 + uniform());
  return { supply, demand: share(Math.round(seats * sum(supply)), weights) };
}

/** Groups of 1 to 3 people. */
export function families(n: number, m: number, random = randomOf(1)): Masses {
  return masses(n, m, random, { size: () => 1 + Math.floor(3 * random.uniform()) });
}

/** Lets each route carry this many times what it would if every group spread over the places by their size. */
export function quotas({ supply, demand }: Masses, times: number): Float64Array {
  const total = sum(supply);
  return matrix(supply.length, demand.length, (i, j) => Math.ceil((times * supply[i] * demand[j]) / total));
}

/** Between points around a few cities of very unequal size, far apart. */
export function distances(n: number, m: number, { uniform, normal }: Random): Float64Array {
  const centres = list(12, () => [1000 * uniform(), 1000 * uniform()]);
  const point = (): number[] => centres[Math.floor(12 * uniform() ** 2.5)].map((x) => x + 8 * normal());
  const [homes, places] = [list(n, point), list(m, point)];
  return matrix(n, m, (i, j) => distance(homes[i], places[j]));
}

/** Two blurred images on one square grid, with about n × m pairs of pixels. */
export function images(n: number, m: number, { uniform }: Random, costOf: (x: number, y: number) => number): Structure {
  const side = Math.round((n * m) ** 0.25);
  const count = side * side;
  const pixels = list(count, (k) => [k % side, Math.floor(k / side)]);
  function image(): Float64Array {
    const spots = list(5, () => [side * uniform(), side * uniform()]);
    const glow = (k: number): Float64Array =>
      filled(spots.length, (spot) => Math.exp(-(((8 * distance(pixels[k], spots[spot])) / side) ** 2)));
    const brightness = filled(count, (k) => 0.01 + sum(glow(k)));
    return share(100 * count, brightness);
  }
  const cost = matrix(count, count, (i, j) => costOf(pixels[i][0] - pixels[j][0], pixels[i][1] - pixels[j][1]));
  return { supply: image(), demand: image(), cost };
}

/** Each group ranks the places from 1, and all agree on which are good but for tastes of this spread. */
export function rankings(n: number, m: number, { normal }: Random, tastes = 0.7): Float64Array {
  const quality = list(m, normal);
  const cost = new Float64Array(n * m);
  for (let i = 0; i < n; i++) {
    const liking = quality.map((value) => value + tastes * normal());
    const bestFirst = list(m, (j) => j).sort((j, k) => liking[k] - liking[j]);
    bestFirst.forEach((j, rank) => (cost[i * m + j] = rank + 1));
  }
  return cost;
}

export type Structures = Record<string, (n: number, m: number, r: Random) => Structure>;
