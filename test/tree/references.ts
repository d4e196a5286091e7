// Three ways to the optimum that share no search with the tree. Each gives Infinity if there is no plan.
import highsLoader from "highs";
import { solve } from "hqot";
import type { Flat } from "./problems.js";

const rowsMayIdle = (problem: Flat) => problem.balance === "supply-at-most" || problem.unservedCost !== undefined;

/** Tries every whole-number plan. */
export function enumeratePlans(problem: Flat): number {
  const { supply, demand, cost, congestion, capacity, openingCost, crowding, unservedCost } = problem;
  const m = demand.length;
  const load = demand.map(() => 0);
  function best(i: number, j: number, left: number): number {
    if (i === supply.length) {
      if (problem.balance !== "demand-at-most" && load.some((x, place) => x < demand[place])) return Infinity;
      return load.reduce((total, x, place) => total + (crowding?.[place] ?? 0) * x * x, 0);
    }
    if (j === m) {
      if (left > 0 && !rowsMayIdle(problem)) return Infinity;
      return left * (unservedCost?.[i] ?? 0) + best(i + 1, 0, supply[i + 1]);
    }
    const k = i * m + j;
    let least = best(i, j + 1, left);
    for (let x = 1; x <= Math.min(left, demand[j] - load[j], capacity[k]); x++) {
      load[j] += x;
      least = Math.min(least, (openingCost?.[k] ?? 0) + x * (cost[k] + congestion[k] * x) + best(i, j + 1, left - x));
      load[j] -= x;
    }
    return least;
  }
  return best(0, 0, supply[0]);
}

/** Tries every set of open routes, with the convex solver. */
export function enumerateOpenRoutes({ openingCost = [], ...problem }: Flat): number {
  let least = Infinity;
  for (let open = 0; open < 2 ** openingCost.length; open++) {
    const cost = problem.cost.map((value, k) => ((open >> k) & 1 ? value : Infinity));
    const solution = solve({ ...problem, cost }, { tolerance: 1e-11 });
    if (solution.status === "infeasible") continue;
    const opening = openingCost.reduce((total, value, k) => total + ((open >> k) & 1) * value, 0);
    least = Math.min(least, solution.objective + opening);
  }
  return least;
}

const highs = await highsLoader();

/** Solves a balanced whole-number problem as a MILP with one variable for each unit on each route. */
export function solveWithHighs({ supply, demand, cost, congestion, capacity, openingCost }: Flat): number {
  const m = demand.length;
  const term = (factor: number, name: string) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`;
  const objective: string[] = [];
  const links: string[] = [];
  const binaries: string[] = [];
  const lines = [...supply, ...demand].map((mass) => ({ mass, terms: ["0 none"] }));
  cost.forEach((c, k) => {
    const [i, j] = [Math.floor(k / m), k % m];
    if (c === Infinity) return;
    binaries.push(`y${k}`);
    objective.push(term(openingCost?.[k] ?? 0, `y${k}`));
    for (let unit = 1; unit <= Math.min(supply[i], demand[j], capacity[k]); unit++) {
      const name = `x${k}_${unit}`;
      objective.push(term(c + congestion[k] * (2 * unit - 1), name));
      links.push(`${name} - y${k} <= 0`);
      for (const line of [i, supply.length + j]) lines[line].terms.push(name);
    }
  });
  const balances = lines.map(({ mass, terms }) => `${terms.join(" + ")} = ${mass}`);
  const model = ["Minimize", "0 none", ...objective, "Subject To", ...balances, ...links, "Binary", ...binaries, "End"];
  const result = highs.solve(model.join("\n"), { mip_rel_gap: 0 });
  return result.Status === "Optimal" ? result.ObjectiveValue : Infinity;
}
