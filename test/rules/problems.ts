// Small random problems with the convex rules, and their optima by means that share nothing with the solver.
import fc from "fast-check";
import loadHighs from "highs";
import { hundredths, list, mapRows, matrix, sum, whole } from "../support/problems.js";

const highs = await loadHighs();
const mostly = (usual, rare) => fc.oneof({ arbitrary: usual, weight: 4 }, fc.constant(rare));

export const peopleMayStay = (p) => p.balance === "supply-at-most" || p.unservedCost !== undefined;
export const groupsMayExceed = (p) => p.supplyPenalty !== undefined && !peopleMayStay(p);
export const placesMayExceed = (p) => p.demandPenalty !== undefined && p.balance !== "demand-at-most";
const placesAreExact = (p) => p.demandPenalty === undefined && p.balance !== "demand-at-most";
const groupsAreExact = (p) => p.supplyPenalty === undefined && !peopleMayStay(p);

/** Any mix of the convex rules with the other planning fields. */
export function ruledProblems({ side = 5, size = 8, integer = false, curved = false } = {}) {
  const amount = integer ? whole : hundredths;
  const congestions = [hundredths(0.25, 4), ...(curved ? [] : [fc.constant(0), whole(0, 2)])];
  const costs = [hundredths(1, 30), ...(curved ? [] : [hundredths(-6, 20), whole(0, 3)])];
  const penalty = curved ? hundredths(0.5, 6) : mostly(hundredths(0.5, 6), 0);
  const mass = curved ? amount(1, size) : amount(0, size);
  return fc
    .tuple(whole(1, side), whole(1, side), fc.constantFrom(...costs), fc.constantFrom(...congestions))
    .chain(([n, m, cost, congestion]) =>
      fc.tuple(
        fc.record({
          supply: list(mass, n),
          demand: list(mass, m),
          cost: matrix(cost, n, m),
          congestion: matrix(congestion, n, m),
        }),
        fc.subarray([
          "capacity",
          "balance",
          "crowding",
          "unservedCost",
          "maxCost",
          "forbidden",
          "minimumLoad",
          "supplyPenalty",
          "demandPenalty",
        ]),
        fc.record({
          capacity: matrix(fc.oneof(fc.constant(Infinity), amount(0, size)), n, m),
          balance: fc.constantFrom("demand-at-most", "demand-at-most", "supply-at-most"),
          crowding: list(hundredths(0, 2), m),
          unservedCost: list(hundredths(0, 60), n),
          maxCost: whole(2, 30),
          forbidden: fc.array(fc.tuple(whole(0, n - 1), whole(0, m - 1)), { maxLength: n }),
          minimumLoad: list(hundredths(0, 1), m),
          supplyPenalty: list(penalty, n),
          demandPenalty: list(penalty, m),
        }),
      ),
    )
    .map(([base, names, fields]) => {
      const problem = { ...base, integer, ...Object.fromEntries(names.map((name) => [name, fields[name]])) };
      if (groupsAreExact(problem) && placesAreExact(problem)) problem.balance = "demand-at-most";
      const reach = placesMayExceed(problem) ? 1.5 : 1;
      problem.minimumLoad &&= problem.minimumLoad.map((share, j) => share * reach * problem.demand[j]);
      problem.forbidden &&= { from: fields.forbidden.map(([i]) => i), to: fields.forbidden.map(([, j]) => j) };
      if (groupsMayExceed(problem) && placesMayExceed(problem) && problem.demandPenalty.includes(0)) {
        problem.supplyPenalty = problem.supplyPenalty.map((weight) => weight || 1);
      }
      return problem;
    });
}

/** The costs with `maxCost` and `forbidden` written into them. */
export function allowedCosts({ cost, maxCost = Infinity, forbidden }) {
  const banned = (i, j) => forbidden?.from.some((group, k) => group === i && forbidden.to[k] === j);
  return mapRows(cost, (c, i, j) => (c > maxCost || banned(i, j) ? Infinity : c));
}

/** No optimal plan of `ruledProblems` moves this much through one line in whole numbers. */
const PLENTY = 150;

/** The optimum by HiGHS; Infinity if there is no plan. Whole numbers are modelled as one variable a unit. */
export function ruledOptimum(problem): number {
  const { supply, demand, congestion, capacity, integer } = problem;
  const [linear, squares, bounds, equations] = [[], [], [], []];
  let constant = 0;

  /** Adds an amount in [0, most] that costs cx + ax², and returns the variables that sum to it. */
  function amount(c, a, most) {
    const units = Array.from({ length: integer && a ? Math.min(most, PLENTY) : 0 }, (_, k) => [
      c + a * (2 * k + 1),
      0,
      1,
    ]);
    return (integer && a ? units : [[c, a, Math.min(most, 1e4)]]).map(([slope, curvature, limit]) => {
      const name = `x${bounds.length}`;
      linear.push(`${slope < 0 ? "-" : "+"} ${Math.abs(slope)} ${name}`);
      if (curvature) squares.push(`${2 * curvature} ${name}^2`);
      bounds.push(`0 <= ${name} <= ${limit}`);
      return name;
    });
  }
  const terms = (names, sign) => names.map((name) => `${sign} ${name}`).join(" ");
  function line(flows, size, least, most, idleCost = 0, penalty = 0, crowding = 0) {
    const load = amount(-idleCost - 2 * penalty * size, penalty + crowding, most);
    constant += idleCost * size + penalty * size * size;
    equations.push(`0 none ${terms(flows, "+")} ${terms(load, "-")} = 0`);
    equations.push(`0 none ${terms(load, "+")} >= ${integer ? Math.ceil(least) : least}`);
  }

  const mostSent = supply.map((size) => (groupsMayExceed(problem) ? Infinity : size));
  const mostLoad = demand.map((size) => (placesMayExceed(problem) ? Infinity : size));
  const flows = mapRows(allowedCosts(problem), (c, i, j) =>
    c < Infinity ? amount(c, congestion[i][j], Math.min(mostSent[i], mostLoad[j], capacity?.[i][j] ?? Infinity)) : [],
  );
  supply.forEach((size, i) => {
    const least = groupsAreExact(problem) ? size : 0;
    line(flows[i].flat(), size, least, mostSent[i], problem.unservedCost?.[i], problem.supplyPenalty?.[i]);
  });
  demand.forEach((size, j) => {
    const least = placesAreExact(problem) ? size : (problem.minimumLoad?.[j] ?? 0);
    const column = flows.flatMap((row) => row[j]);
    line(column, size, least, mostLoad[j], 0, problem.demandPenalty?.[j], problem.crowding?.[j]);
  });
  const objective = `0 none ${linear.join(" ")} ${squares.length ? `+ [ ${squares.join(" + ")} ] / 2` : ""}`;
  const lines = ["Minimize", objective, "Subject To", ...equations, "Bounds", "none = 0", ...bounds, "End"];
  const result = highs.solve(lines.join("\n "), { output_flag: false, time_limit: 2 });
  if (result.Status === "Infeasible") return Infinity;
  // Its method for quadratic problems gives up on a few degenerate ones.
  fc.pre(result.Status === "Optimal");
  return result.ObjectiveValue + constant;
}

export const costUnit = ({ supply, demand }) => 1 + sum(supply) + sum(demand);
