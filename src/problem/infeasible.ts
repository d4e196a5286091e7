import type { InfeasibleSolution, Problem } from "../types.js";
import { placesMayClose } from "./rules.js";

/** Starts the warning that explains an infeasible result by the problem's rules. */
export const INFEASIBLE = "Infeasible: ";

const MOST_NAMED = 8;

function name(noun: string, indices: Int32Array): string {
  if (indices.length === 0) return `no ${noun}`;
  const more = indices.length > MOST_NAMED ? ` and ${indices.length - MOST_NAMED} more` : "";
  return `${noun}${indices.length > 1 ? "s" : ""} ${indices.slice(0, MOST_NAMED).join(", ")}${more}`;
}

/** The rules that a search can find in conflict, of those that the problem has. */
export function searchedRules(problem: Problem): (keyof Problem)[] {
  const rules = ["maxOpenPlaces", "minimumFlow", "minimumLoad", "mustOpen"] as const;
  return rules.filter((rule) => problem[rule] !== undefined && (rule !== "mustOpen" || placesMayClose(problem)));
}

function explainConflict(problem: Problem, { groups, places, shortfall }: InfeasibleSolution, bans: string[]): string {
  if (groups.length) {
    const under = bans.length ? ` under ${bans.join(" and ")}` : "";
    return (
      `${name("group", groups)} can be placed nowhere, as the routes in reach${under} lack room for flows that meet minimumFlow and add up to the group; ` +
      "lower minimumFlow, or add seats, or give unservedCost"
    );
  }
  if (shortfall > 0) {
    const where = places.length ? ` even in ${name("place", places)}, the roomiest choice` : "";
    return (
      `${shortfall} of the people have no seat${where} under ` +
      `maxOpenPlaces; raise maxOpenPlaces above ${problem.maxOpenPlaces}, or add seats, or give unservedCost`
    );
  }
  return `no plan obeys ${[...searchedRules(problem), ...bans].join(" and ")}; ease a rule, or add seats`;
}

/** A sentence that points to the rules behind an infeasible result; undefined if none has a part in it. */
export function explainInfeasible(problem: Problem, solution: InfeasibleSolution): string | undefined {
  const { reason, groups, places, shortfall } = solution;
  const bans = (["maxCost", "forbidden"] as const).filter((rule) => problem[rule] !== undefined);
  if (reason === "rules-conflict") return `${INFEASIBLE}${explainConflict(problem, solution, bans)}.`;
  const oneSide = reason === "groups-unplaced" ? places : groups;
  const allOpen = oneSide.length === (reason === "groups-unplaced" ? problem.demand : problem.supply).length;
  const binding = allOpen && problem.capacity === undefined ? [] : bans;
  if (reason !== "minimum-unmet" && !binding.length) return undefined;

  const under = binding.length ? ` under ${binding.join(" and ")}` : "";
  const eased = binding.map((rule) =>
    rule === "maxCost" ? `raise maxCost above ${problem.maxCost}` : "forbid fewer routes",
  );
  const [fault, ...remedies] =
    reason === "groups-unplaced"
      ? [
          `${shortfall} of the people in ${name("group", groups)} cannot be placed, with ${name("place", places)} in reach`,
          "add seats",
          "give unservedCost",
        ]
      : reason === "minimum-unmet"
        ? [
            `the minimumLoad of ${name("place", places)} is missed by ${shortfall}, with ${name("group", groups)} in reach`,
            "lower minimumLoad",
            placesMayClose(problem) ? "drop them from mustOpen" : "let places close with placeOpeningCost",
          ]
        : [
            `${shortfall} of the seats at ${name("place", places)} cannot be filled, with ${name("group", groups)} in reach`,
            'set balance to "demand-at-most"',
          ];
  return `${INFEASIBLE}${fault}${under}; ${[...eased, ...remedies].join(", or ")}.`;
}
