import type { InfeasibleSolution } from "../../index.js";
import type { NamedProblem } from "../../io/index.js";
import { sum } from "../costs.js";
import { columnFormat, formatNumber, groupLabel, heading, placeLabel, table, wrap } from "./text.js";

/** Which groups and places block every plan, in the user's names. */
export function infeasibleSections(named: NamedProblem, solution: InfeasibleSolution, top: number): string[] {
  const { supply, demand, capacity } = named.problem;
  const list = (title: string, indices: Int32Array, isGroups: boolean): string => {
    if (!indices.length) return `${title}: none`;
    const sizes = Array.from(indices, (index) => (isGroups ? supply : demand)[index]);
    const format = columnFormat([...sizes, sum(sizes)]);
    const label = isGroups ? groupLabel : placeLabel;
    const rows = sizes.slice(0, top).map((size, k) => [label(named, indices[k]), format(size)]);
    const total = indices.length > 1 ? [[`All ${formatNumber(indices.length)} together`, format(sum(sizes))]] : [];
    return `${heading(title, rows.length, indices.length)}\n${table([...rows, ...total], "lr")}`;
  };

  const shortfall = formatNumber(solution.shortfall);
  const hasCapacity = capacity !== undefined;
  const cause = hasCapacity ? " The routes' capacities count here, as well as the sizes below." : "";
  const routes = hasCapacity ? "Raise the capacities, allow more routes" : "Allow more routes";
  const relax = "--unserved-cost PRICE --balance demand-at-most";
  if (solution.reason === "groups-unplaced") {
    return [
      wrap(`Infeasible: in any plan, at least ${shortfall} of the people in these groups have no place.${cause}`),
      list("Groups that cannot all be placed", solution.groups, true),
      list("The places open to them", solution.places, false),
      wrap(`${routes}, add seats at those places, or let people stay unserved with ${relax}.`),
    ];
  }
  return [
    wrap(`Infeasible: in any plan, at least ${shortfall} of the seats at these places stay empty.${cause}`),
    list("Places that cannot all be filled", solution.places, false),
    list("The groups that can reach them", solution.groups, true),
    wrap(`${routes}, or let seats stay empty with ${relax}.`),
  ];
}
