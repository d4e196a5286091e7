import fc from "fast-check";
import { describe, test } from "vitest";
import { expectAllNear, expectNear } from "../support/checks.js";
import { forAll, hundredths, sum, whole } from "../support/problems.js";
import { doubles, kernels, readDoubles } from "./kernels.js";

type Route = { gain: number; weight: number; capacity?: number };

/** Balances the line, with capacities if its routes have them. */
function balance(routes: Route[], mass) {
  kernels.reset();
  const [gain, weight, capacity] = ["gain", "weight", "capacity"].map((key) => doubles(routes.map((r) => r[key])));
  const shift =
    routes[0].capacity === undefined
      ? kernels.balanceLine(gain, weight, routes.length, mass, 1e-14 * mass)
      : kernels.balanceBoundedLine(gain, weight, capacity, routes.length, mass, 1e-14 * mass);
  const gains = readDoubles(gain, routes.length);
  const flows = routes.map((route, k) => Math.min(Math.max(0, route.weight * gains[k]), route.capacity ?? Infinity));
  return { shift, gains, flows };
}

/** Requires that the line carries its mass, or all that it can, and that every gain moved by the shift. */
function expectBalances(routes: Route[], mass): void {
  const { shift, gains, flows } = balance(routes, mass);
  expectNear(sum(flows), Math.min(mass, sum(routes.map(({ capacity }) => capacity ?? Infinity))), 1e-11, mass);
  const shifted = routes.map(({ gain }) => gain + shift);
  expectAllNear(gains, shifted, 1e-9 * (1 + Math.abs(shift)));
}

const scale = hundredths(-3, 3).map((power) => 10 ** power);
const route = { gain: fc.oneof(hundredths(-100, 100), whole(-1, 1)), weight: scale };
const linesOf = (fields) => fc.tuple(fc.array(fc.record(fields), { minLength: 1, maxLength: 40, size: "max" }), scale);

describe("without capacities", () => {
  test("any line carries its mass", () => {
    forAll(linesOf(route), 300, ([routes, mass]) => expectBalances(routes, mass));
  });

  test.each([1e15, -1e15])("a shift of %d loses no digits of the flow", (gain) => {
    const routes = [1, 3].map((weight) => ({ gain, weight }));
    expectAllNear(balance(routes, 0.004).flows, [0.001, 0.003], 1e-15);
  });
});

describe("with capacities", () => {
  test("any line carries its mass, or fills every route", () => {
    const capacity = fc.oneof(scale, whole(0, 2));
    forAll(linesOf({ ...route, capacity }), 300, ([routes, mass]) => expectBalances(routes, mass));
  });

  test("some routes may have none", () => {
    const capacity = fc.constantFrom(0, 1, Infinity);
    forAll(linesOf({ ...route, capacity }), 200, ([routes, mass]) => expectBalances(routes, mass));
  });

  test.each([0, 1000])("a shift crosses hundreds of routes that are each empty or full, from %d", (top) => {
    const routes = Array.from({ length: 1000 }, (_, k) => ({ gain: top - k, weight: 100, capacity: 1 }));
    expectBalances(routes, 500.5);
  });
});
