import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectNear, optimumOf } from "../support/checks.js";
import { forAll, hundredths, list, mapRows, matrix, problems, sum, toSparse, whole } from "../support/problems.js";

const squaredDistance = (p, q) => sum(p.map((x, axis) => (x - q[axis]) ** 2));

/** The haversine formula, which is not the one that the solver uses. */
function kilometres(...points) {
  const [[lat1, lon1], [lat2, lon2]] = mapRows(points, (degrees) => (degrees * Math.PI) / 180);
  const haversine =
    Math.sin((lat2 - lat1) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin((lon2 - lon1) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine));
}

const METRICS = {
  euclidean: (p, q) => Math.sqrt(squaredDistance(p, q)),
  "squared-euclidean": squaredDistance,
  "great-circle": kilometres,
};

describe.each([false, true])("integer: %s", (integer) => {
  it("reads rows, flat arrays, typed arrays and listed routes alike", () => {
    forAll(problems({ integer, planning: true }), 150, (problem) => {
      const expected = optimumOf(problem);
      const { cost, congestion, supply } = problem;
      const forms = [
        toSparse(problem),
        { ...problem, cost: cost.flat(), congestion: Float64Array.from(congestion.flat()) },
        { ...problem, cost: cost.map((row) => Float64Array.from(row)), supply: Float64Array.from(supply) },
      ];
      for (const form of forms) expectNear(optimumOf(form), expected, 1e-8, 1 + sum(supply));
    });
  });

  it.each(Object.keys(METRICS))("gives points the optimum of their matrix, by %s distance", (metric) => {
    const widths = metric === "great-circle" ? fc.constant(2) : whole(1, 3);
    // Whole coordinates from 0 to 2 repeat points and tie distances.
    const coordinates = fc.constantFrom(hundredths(-60, 60), whole(0, 2));
    const cases = fc
      .tuple(problems({ side: 20, integer, planning: true }), widths, coordinates)
      .chain(([problem, width, coordinate]) => {
        const [n, m] = [problem.supply.length, problem.demand.length];
        const parts = {
          perGroup: list(hundredths(0, 2), n),
          perPlace: list(hundredths(0, 2), m),
          perDistance: hundredths(0, 1),
        };
        return fc.tuple(
          fc.constant(problem),
          matrix(coordinate, n, width),
          matrix(coordinate, m, width),
          fc.record(parts, { requiredKeys: [] }),
        );
      });
    forAll(cases, 60, ([{ supply, demand, balance, crowding, unservedCost }, homes, places, congestion]) => {
      const shared = { supply, demand, balance, crowding, unservedCost, integer };
      const cost = homes.map((home) => places.map((place) => METRICS[metric](home, place)));
      const { perGroup = [], perPlace = [], perDistance = 0 } = congestion;
      const dense = {
        ...shared,
        cost,
        congestion: mapRows(cost, (c, i, j) => (perGroup[i] ?? 0) + (perPlace[j] ?? 0) + perDistance * c),
      };
      const points = { supply: homes, demand: places.flat(), metric };
      expectNear(optimumOf({ ...shared, points, congestion }), optimumOf(dense), 1e-8, 1 + sum(supply));
    });
  });
});

describe("a wide matrix, which is transposed a few rows at a time", () => {
  const [rows, columns] = [37, 90];
  const entry = (i, j) => (i * 31 + j * j * 7) % 101;
  const rowsOf = (make) =>
    Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => make(i, j)));
  const cost = rowsOf(entry);
  const congestion = rowsOf((i, j) => entry(j, i) / 50);
  const problem = { supply: Array(rows).fill(columns), demand: Array(columns).fill(rows), cost, congestion };

  it("has the optimum of its listed routes, as rows or flat", () => {
    const expected = optimumOf(toSparse(problem));
    expectNear(optimumOf(problem), expected);
    expectNear(
      optimumOf({ ...problem, cost: Float64Array.from(cost.flat()), congestion: congestion.flat() }),
      expected,
    );
  });

  it("names a bad entry by the user's own row and column", () => {
    const spoilt = rowsOf((i, j) => (i === 35 && j === 8 ? NaN : 1));
    expect(() => optimumOf({ ...problem, cost: spoilt })).toThrow("cost[35][8]");
    expect(() => optimumOf({ ...problem, cost: Float64Array.from(spoilt.flat()) })).toThrow("(group 35, place 8)");
  });
});
