import fc from "fast-check";
import { expect, test } from "vitest";
import { generator } from "../../bench/workloads.js";
import { doubles, integers, kernels, readDoubles } from "./kernels.js";

/** Each star lists its columns and their weights. */
type Star = [column: number, weight: number][];

const list = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const sum = (values) => values.reduce((total, x) => total + x, 0);
const distance = (x, y) => sum(x.map((value, k) => Math.abs(value - y[k])));

/** (Σ diag(w) − wwᵀ/Σw + diag(shift)) x, pair by pair. */
function product(stars: Star[], shift, x) {
  const result = x.map((value, j) => shift[j] * value);
  for (const star of stars) {
    const total = sum(star.map(([, weight]) => weight));
    for (const [j, w] of star) for (const [k, v] of star) result[j] += ((w * v) / total) * (x[j] - x[k]);
  }
  return result;
}

function layOut(stars: Star[], columns) {
  const start = [0];
  for (const star of stars) start.push(start.at(-1) + star.length);
  const [column, weight] = [0, 1].map((part) => stars.flat().map((entry) => entry[part]));
  return kernels.makeStars(stars.length, columns, integers(start), integers(column), doubles(weight));
}

/** Solves for a right-hand side that has a solution, checks the answer, and returns whether it took a factor. */
function expectSolves(stars: Star[], shift, known) {
  const b = product(stars, shift, known);
  const goal = 1e-9 * (1 + sum(b.map(Math.abs)));
  const [residual, solution] = [doubles(b), kernels.allocateBytes(8 * b.length)];
  const factored = kernels.solveLaplacian(layOut(stars, b.length), doubles(shift), residual, solution, goal);
  const reached = product(stars, shift, readDoubles(solution, b.length));
  expect(distance(reached, b)).toBeLessThanOrEqual(1.01 * goal);
  const left = b.map((value, j) => value - reached[j]);
  expect(distance(readDoubles(residual, b.length), left)).toBeLessThanOrEqual(0.01 * goal);
  return !!factored;
}

const weight = fc.integer({ min: -20, max: 20 }).map((power) => 10 ** (power / 10));
const arrayOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

test("solves any system of stars, connected or not", () => {
  const system = fc.integer({ min: 1, max: 40 }).chain((columns) => {
    const entry = fc.tuple(fc.nat(columns - 1), weight);
    const star = fc.uniqueArray(entry, { selector: ([column]) => column, maxLength: Math.min(columns, 12) });
    return fc.tuple(
      fc.array(star, { maxLength: 120, size: "max" }),
      arrayOf(fc.oneof(fc.constant(1e-6), weight), columns),
      arrayOf(fc.integer({ min: -9, max: 9 }), columns),
    );
  });
  const property = fc.property(system, ([stars, shift, known]) => {
    kernels.reset();
    expectSolves(stars, shift, known);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("many rows on few columns need no factor", () => {
  const stars = list(300, (i) => list(4, (k) => [(i + 2 * k) % 7, 1 + ((i * k) % 5)]));
  expect(expectSolves(stars, Array(7).fill(0.01), list(7, Math.sin))).toBe(false);
});

test("a large grid, on which the diagonal is too weak, is solved with a factor", () => {
  const side = 40;
  const corners = (k) => [k, k + 1, k + side, k + side + 1];
  const cells = list(side * (side - 1), (k) => k).filter((k) => k % side < side - 1);
  const stars = cells.map((k) => corners(k).map((j) => [j, 10 ** (2 * Math.sin(7 * k + j))]));
  expect(expectSolves(stars, Array(side * side).fill(1e-6), list(side * side, Math.sin))).toBe(true);
});

test("thick stars whose weights span many decades are solved too", () => {
  const random = generator(1);
  // Clusters of stiff links, far too many to keep, that a few weak ones join.
  const stars = list(1200, (i) =>
    list(40, (k) => [60 * ((i + (k > 37)) % 20) + ((7 * i + k) % 60), k > 37 ? 1e-6 : 10 ** (8 * random() ** 6)]),
  );
  expect(expectSolves(stars, Array(1200).fill(1e-9), list(1200, Math.sin))).toBe(true);
});

test("a slow factor is not made again if it has every edge, or very many", () => {
  expect(kernels.maySampleMore(1000, 50_000)).toBeTruthy();
  expect(kernels.maySampleMore(1000, 4000)).toBeFalsy();
  expect(kernels.maySampleMore(200_000, 10_000_000)).toBeFalsy();
});

test("a sampled factor keeps the link of a column that only one thick star reaches", () => {
  const [shared, rare] = [200, 150];
  const stars = list(rare, (i) =>
    list(shared, (j) => j)
      .toSpliced(1 + i, 0, shared + i)
      .map((j) => [j, 1]),
  );
  const shift = list(shared + rare, (j) => (j < shared ? 1e3 : 1e-9));
  const known = list(shared + rare, (j) => Number(j >= shared));
  const vector = doubles(product(stars, shift, known));
  kernels.solveByFactor(layOut(stars, shared + rare), doubles(shift), vector);
  expect(distance(readDoubles(vector, shared + rare), known)).toBeLessThan(0.05 * rare);
});

test("a factor that is kept for a matrix that it no longer fits is made again", () => {
  const size = 400;
  const tree = (parentOf) => list(size - 1, (k) => [k + 1, parentOf(k)].map((j) => [j, 10 ** Math.sin(3 * k + j)]));
  const [first, second] = [tree((k) => k >> 1), tree((k) => k)];
  const shift = Array(size).fill(1e-6);
  const b = product(second, shift, list(size, Math.cos));
  const solution = kernels.allocateBytes(8 * size);
  kernels.solveInTurn(layOut(first, size), layOut(second, size), doubles(shift), doubles(b), solution, 1e-8);
  expect(distance(product(second, shift, readDoubles(solution, size)), b)).toBeLessThan(1.01e-8);
});

test("the factor is exact on a tree", () => {
  const size = 200;
  const stars = list(size - 1, (k) => [k + 1, k >> 1].map((j) => [j, 10 ** (2 * Math.sin(3 * k + j))]));
  const shift = list(size, (j) => (j === 17 ? 1 : 0));
  const known = list(size, Math.cos);
  const vector = doubles(product(stars, shift, known));
  kernels.solveByFactor(layOut(stars, size), doubles(shift), vector);
  expect(distance(readDoubles(vector, size), known)).toBeLessThan(1e-7);
});

test("a matrix that is written out follows its stars as they are replaced, and is solved exactly", () => {
  const system = fc.integer({ min: 1, max: 15 }).chain((columns) => {
    const sometimes = fc.oneof(fc.constant(0), weight);
    const entry = fc.tuple(fc.nat(columns - 1), sometimes, sometimes);
    const star = fc.uniqueArray(entry, { selector: ([column]) => column, maxLength: columns });
    const known = arrayOf(fc.integer({ min: -9, max: 9 }), columns);
    return fc.tuple(fc.array(star, { maxLength: 40 }), arrayOf(weight, columns), known);
  });
  const property = fc.property(system, ([stars, shift, known]) => {
    kernels.reset();
    const links = kernels.makeLinks(known.length);
    const replace = (star, weights) =>
      kernels.replaceStar(links, integers(star.map(([j]) => j)), doubles(star.flatMap(weights)), star.length);
    for (const star of stars) replace(star, ([, first]) => [first, 0]);
    for (const star of stars) replace(star, ([, first, second]) => [second, first]);
    const final = stars.map((star) => star.map(([j, , second]) => [j, second]).filter(([, w]) => w > 0));
    const vector = doubles(product(final, shift, known));
    kernels.solveLinks(links, doubles(shift), vector);
    expect(distance(readDoubles(vector, known.length), known)).toBeLessThan(1e-8);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
