// Problems whose penalties dwarf their other costs, and exact arithmetic to judge them by.
import fc from "fast-check";
import { list, matrix, sum, transpose, whole } from "../support/problems.js";

const HUGE = [1e9, 1e12, 1e15, Number.MAX_SAFE_INTEGER, 1e18, 1e30];
const anyHuge = fc.constantFrom(...HUGE);
const either = (...choices) => fc.oneof(...choices);

/** Penalties on routes: one value, that value on top of the cost, its multiples, two tiers, or a reward. */
const routeCosts = anyHuge.chain((huge) =>
  fc
    .constantFrom(
      whole(0, 9),
      either(whole(0, 9), fc.constant(Infinity)),
      either(whole(0, 9), fc.constant(huge)),
      either(
        whole(0, 9),
        whole(0, 9).map((cost) => cost + Math.min(huge, 1e15)),
      ),
      either(
        whole(-3, 9),
        whole(1, 3).map((times) => times * huge),
      ),
      either(whole(0, 9), fc.constantFrom(1e15, 1e30)),
      either(whole(0, 9), whole(0, 9), fc.constant(-huge)),
    )
    .map((cost) => ({ cost, huge })),
);

/** All numbers are whole, so that BigInt can hold them. */
export function penalisedProblems({ side = 3, flow = 1, curved = true } = {}) {
  return fc.tuple(whole(1, side), whole(1, side), routeCosts).chain(([n, m, { cost, huge }]) =>
    fc
      .record({
        plan: matrix(whole(0, flow), n, m),
        extra: list(whole(0, flow), n + m),
        cost: matrix(cost, n, m),
        congestion: matrix(curved ? whole(0, 2) : fc.constant(0), n, m),
        unservedCost: either(fc.constant(undefined), list(fc.constant(huge), n), list(either(anyHuge, whole(0, 9)), n)),
        spare: fc.boolean(),
      })
      .map(({ plan, extra, unservedCost, spare, ...costs }) => ({
        supply: plan.map((row, i) => sum(row) + (unservedCost ? extra[i] : 0)),
        demand: transpose(plan).map((column, j) => sum(column) + (spare ? extra[n + j] : 0)),
        ...costs,
        ...(unservedCost && { unservedCost }),
        ...(spare && { balance: "demand-at-most" }),
      })),
  );
}

const routeCost = ({ cost, congestion }, i, j, x) => BigInt(x) * (BigInt(cost[i][j]) + BigInt(congestion[i][j] * x));
const unservedCost = (problem, i, left) => BigInt(left) * BigInt(problem.unservedCost?.[i] ?? 0);

export function exactCost(problem, { plan, unserved }): bigint {
  let total = 0n;
  plan.flow.forEach((x, k) => (total += routeCost(problem, plan.from[k], plan.to[k], x)));
  unserved.forEach((left, i) => (total += unservedCost(problem, i, left)));
  return total;
}

/** The least cost of any whole-number plan, by trying them all; undefined if there is none. */
export function exactOptimum(problem): bigint | undefined {
  const { supply, demand, cost } = problem;
  const room = [...demand];
  let least;
  function extend(i, j, left, paid) {
    if (i === supply.length) {
      if ((problem.balance || room.every((seats) => !seats)) && !(least <= paid)) least = paid;
    } else if (j === demand.length) {
      if (!left || problem.unservedCost) extend(i + 1, 0, supply[i + 1], paid + unservedCost(problem, i, left));
    } else {
      extend(i, j + 1, left, paid);
      for (let x = 1; x <= Math.min(left, room[j]) && cost[i][j] < Infinity; x++) {
        room[j] -= x;
        extend(i, j + 1, left - x, paid + routeCost(problem, i, j, x));
        room[j] += x;
      }
    }
  }
  extend(0, 0, supply[0], 0n);
  return least;
}
