// Plans that are not optimal, although their objective and their bound agree as doubles.
import { expect, it } from "vitest";
import { doubles, kernels } from "./kernels.js";

const side = (mass, price, idleCost?) =>
  kernels.makePricedSide(mass.length, doubles(mass), idleCost ? doubles(idleCost) : 0, doubles(price));
const certifies = (rows, columns, cost, flow) => !!kernels.certifies(rows, columns, doubles(cost), doubles(flow));

it("takes no proof from prices so large that their rounding raises the bound", () => {
  const [supply, demand] = [
    [3, 3],
    [2, 4],
  ];
  const cost = [0, 1, 1, 0];
  expect(certifies(side(supply, [1, 0]), side(demand, [-1, 0]), cost, [2, 1, 0, 3])).toBe(true);
  // These prices prove a bound of 0. But 3 × huge rounds up by 2, twice, and the plan costs 4 where the best costs 1.
  const huge = 2 ** 53 + 2;
  expect(certifies(side(supply, [huge, huge]), side(demand, [-huge, -huge]), cost, [0.5, 2.5, 1.5, 1.5])).toBe(false);
});

it("charges a marginal error within the tolerance at the price of being unserved", () => {
  const servesAllBut = (left, price) => certifies(side([1], [1], [price]), side([1], [0]), [1], [1 - left]);
  expect(servesAllBut(0, 1e9)).toBe(true);
  expect(servesAllBut(1e-10, 2)).toBe(true);
  // This plan costs 1.1, and the best costs 1.
  expect(servesAllBut(1e-10, 1e9)).toBe(false);
});
