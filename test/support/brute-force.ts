import { sum } from "./problems.js";

/** The least cost of any whole-number plan, by trying them all; Infinity if there is none. */
export function bruteForce({ supply, demand, cost, congestion, capacity, fixedCost, balance, crowding, unservedCost }) {
  const mayStay = balance === "supply-at-most" || unservedCost !== undefined;
  const load = demand.map(() => 0);

  function best(i, j, left) {
    if (i === supply.length) {
      if (balance !== "demand-at-most" && load.some((x, place) => x < demand[place])) return Infinity;
      return sum(load.map((x, place) => (crowding?.[place] ?? 0) * x * x));
    }
    if (j === demand.length) {
      return left && !mayStay ? Infinity : left * (unservedCost?.[i] ?? 0) + best(i + 1, 0, supply[i + 1]);
    }
    let least = best(i, j + 1, left);
    for (let x = 1; x <= Math.min(left, demand[j] - load[j], capacity?.[i][j] ?? Infinity); x++) {
      load[j] += x;
      least = Math.min(least, x * (cost[i][j] + congestion[i][j] * x) + best(i, j + 1, left - x));
      load[j] -= x;
    }
    return least;
  }

  return best(0, 0, supply[0]) + sum(fixedCost?.flat() ?? []);
}
