import type { InfeasibleSolution, Problem } from "../../index.js";
import type { NamedProblem } from "../../io/index.js";
import { searchedRules } from "../../problem/infeasible.js";
import { sum, valueFor } from "../../report/costs.js";
import { columnFormat, formatNumber, groupLabel, heading, placeLabel, table, wrap } from "./text.js";

const flagOf = (field: string): string => `--${field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Which groups and places block every plan, in the user's names. */
export function infeasibleSections(named: NamedProblem, solution: InfeasibleSolution, top: number): string[] {
  const { supply, demand, capacity, maxCost, forbidden, minimumLoad } = named.problem;
  const list = (title: string, indices: Int32Array, isGroups: boolean, amounts?: Problem["minimumLoad"]): string => {
    if (!indices.length) return `${title}: none`;
    const sizes = Array.from(indices, (index) => valueFor(amounts ?? (isGroups ? supply : demand), index));
    const format = columnFormat([...sizes, sum(sizes)]);
    const label = isGroups ? groupLabel : placeLabel;
    const rows = sizes.slice(0, top).map((size, k) => [label(named, indices[k]), format(size)]);
    const total = indices.length > 1 ? [[`All ${formatNumber(indices.length)} together`, format(sum(sizes))]] : [];
    return `${heading(title, rows.length, indices.length)}\n${table([...rows, ...total], "lr")}`;
  };

  const shortfall = formatNumber(solution.shortfall);
  const hasCapacity = capacity !== undefined;
  const bans = [...(maxCost === undefined ? [] : [`--max-cost ${maxCost}`]), ...(forbidden ? ["--forbidden"] : [])];
  const cause =
    (hasCapacity ? " The routes' capacities count here, as well as the sizes below." : "") +
    (bans.length ? ` Only the routes allowed by ${bans.join(" and ")} count.` : "");
  const more = maxCost === undefined ? "more routes" : "more routes with a higher --max-cost";
  const routes = hasCapacity ? `Raise the capacities, allow ${more}` : `Allow ${more}`;
  const relax = "--unserved-cost PRICE --balance demand-at-most";
  if (solution.reason === "rules-conflict" && !solution.groups.length && solution.places.length) {
    return [
      wrap(`Infeasible: under --max-open-places, at least ${shortfall} people have no seat.`),
      list("The most seats that may open", solution.places, false),
      wrap(`Raise --max-open-places, add seats, or let people stay unserved with ${relax}.`),
    ];
  }
  if (solution.reason === "rules-conflict") {
    return [
      wrap(`Infeasible: no plan obeys ${searchedRules(named.problem).map(flagOf).join(" and ")}.${cause}`),
      ...(solution.groups.length ? [list("Groups that can be placed nowhere", solution.groups, true)] : []),
      wrap(`Ease a rule, add seats, or let people stay unserved with ${relax}.`),
    ];
  }
  if (solution.reason === "minimum-unmet") {
    return [
      wrap(`Infeasible: in any plan, these places miss their --minimum-load by at least ${shortfall} people.${cause}`),
      list("Minimum loads that cannot all be met", solution.places, false, minimumLoad),
      list("The groups that can reach them", solution.groups, true),
      wrap(`${routes}, lower --minimum-load, or let such places close with --place-opening-cost 0 and no --must-open.`),
    ];
  }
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
