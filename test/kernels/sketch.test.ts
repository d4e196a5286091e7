import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, hundredths, whole } from "../support/problems.js";
import { doubles, integers, kernels, readIntegers } from "./kernels.js";

/** The columns that the sketch marks, or undefined if it cannot tell. */
function marked(cost, reference, scale, price, threshold) {
  kernels.reset();
  const found = integers(Array(cost.length + 4).fill(0));
  const prices = [reference, price].map(doubles);
  const count = kernels.markBySketch(doubles(cost), cost.length, prices[0], scale, prices[1], threshold, found);
  return count < 0 ? undefined : readIntegers(found, count);
}

const below = (cost, price, threshold) => [...cost.keys()].filter((j) => cost[j] - price[j] < threshold);

test("marks every route below the threshold, however far the prices have moved", () => {
  const number = fc.oneof(hundredths(-5, 5), whole(-3, 3), hundredths(-1e6, 1e6));
  const sometimes = (rare) => fc.oneof({ arbitrary: number, weight: 9 }, { arbitrary: fc.constant(rare), weight: 1 });
  const columns = fc.array(fc.tuple(sometimes(Infinity), number, sometimes(-Infinity)), {
    minLength: 1,
    maxLength: 150,
    size: "max",
  });
  const cases = fc.tuple(columns, fc.constantFrom(1e-6, 1, 1e4), fc.constantFrom(0, 1e15), fc.nat(149));
  let told = 0;
  forAll(cases, 600, ([entries, scale, offset, pick]) => {
    const cost = entries.map(([c]) => c + offset);
    const reference = entries.map(([, before]) => before);
    const price = entries.map(([, before, move]) => before + move * scale * 1e-5);
    const threshold = cost.map((c, j) => c - price[j]).sort((x, y) => x - y)[pick % Math.min(cost.length, 6)];
    const found = marked(cost, reference, scale, price, threshold);
    if (!found) return;
    told++;
    expect(found).toEqual(expect.arrayContaining(below(cost, price, threshold)));
    expect(Math.max(...found)).toBeLessThan(cost.length);
  });
  expect(told).toBeGreaterThan(200);
});

test("passes over the routes that miss the threshold by a tenth of the scale", () => {
  const cost = Array.from({ length: 200 }, (_, j) => 100 + 50 * Math.sin(j));
  const price = cost.map((_, j) => 3 * Math.cos(7 * j));
  const found = marked(cost, Array(200).fill(0), 1, price, 60);
  expect(found).toEqual(expect.arrayContaining(below(cost, price, 60)));
  expect(below(cost, price, 60.1)).toEqual(expect.arrayContaining(found));
});

test("cannot tell once the threshold is beyond its range", () => {
  expect(marked([0, 1, 5000], [0, 0, 0], 1, [0, 0, 0], 4000)).toBeUndefined();
});
