import loadHighs from "highs";
import { sum } from "./problems.js";

const highs = await loadHighs();
const plus = (names) => names.map((name) => `+ ${name}`);

/** The optimum by HiGHS; Infinity if there is no plan. Whole numbers are modelled as one variable a unit. */
export function highsOptimum(problem): number {
  const { supply, demand, cost, congestion, capacity, balance, crowding, unservedCost, integer } = problem;
  const [linear, squares, bounds] = [[], [], []];
  const rows = supply.map(() => []);
  const columns = demand.map(() => []);

  /** Adds an amount in [0, most] that costs cx + ax², and returns the variables that sum to it. */
  function amount(c, a, most) {
    const pieces = integer ? Array.from({ length: most }, (_, k) => [c + a * (2 * k + 1), 0, 1]) : [[c, a, most]];
    return pieces.map(([slope, curvature, limit]) => {
      const name = `x${bounds.length}`;
      linear.push(`${slope < 0 ? "-" : "+"} ${Math.abs(slope)} ${name}`);
      if (curvature) squares.push(`${2 * curvature} ${name}^2`);
      bounds.push(`0 <= ${name} <= ${limit}`);
      return name;
    });
  }

  supply.forEach((size, i) => {
    demand.forEach((seats, j) => {
      if (cost[i][j] === Infinity) return;
      const names = amount(cost[i][j], congestion[i][j], Math.min(size, seats, capacity?.[i][j] ?? Infinity));
      for (const line of [rows[i], columns[j]]) line.push(...plus(names));
    });
    if (balance !== "supply-at-most" && !unservedCost) return;
    rows[i].push(...plus(amount(unservedCost?.[i] ?? 0, 0, size)));
  });
  const loads = demand.map((seats, j) => amount(0, crowding?.[j] ?? 0, seats));
  const equation = (terms, value) => `${terms.join(" ") || "0 none"} = ${value}`;
  const equations = [
    ...supply.map((size, i) => equation(rows[i], size)),
    ...loads.map((names, j) => equation([...columns[j], ...names.map((name) => `- ${name}`)], 0)),
    ...(balance === "demand-at-most" ? [] : loads.map((names, j) => equation(plus(names), demand[j]))),
  ];
  const objective = `0 none ${linear.join(" ")} ${squares.length ? `+ [ ${squares.join(" + ")} ] / 2` : ""}`;
  const lines = ["Minimize", objective, "Subject To", ...equations, "Bounds", "none = 0", ...bounds, "End"];
  const result = highs.solve(lines.join("\n "), { output_flag: false, time_limit: 20 });
  if (result.Status === "Infeasible") return Infinity;
  if (result.Status !== "Optimal") throw new Error(`HiGHS ended with ${result.Status}`);
  return result.ObjectiveValue + sum(problem.fixedCost?.flat() ?? []);
}
