// The solver speaks of fields and indices. Planners know groups and places by name.
import { type InfeasibleSolution, InvalidProblemError, type Problem, type Solution } from "hqot";
import { InvalidFileError } from "../../src/io/index.js";
import { searchedRules } from "../../src/problem/infeasible.js";
import { amount, listSome, precise, withUnit } from "../../src/report/format.js";
import { unitOf } from "../../src/report/study.js";
import type { NamedStudy } from "./case.js";
import type { Failure } from "./protocol.js";

/** The case is infeasible, or a search ran out of time before it had a plan. */
export class NoPlanError extends Error {
  constructor(readonly solution: Solution) {
    super("There is no plan.");
  }
}

const RULE_WORDS: Partial<Record<keyof Problem, string>> = {
  maxOpenPlaces: "the limit on open places",
  minimumFlow: "the fewest people on a route",
  minimumLoad: "the fewest people at a place",
  mustOpen: "the places that must stay open",
};

const NAMES_LISTED = 6;

function listNames(indices: Int32Array, names: readonly string[]): string {
  const listed = Array.from(indices.slice(0, NAMES_LISTED), (k) => `“${names[k]}”`);
  return listSome(listed, indices.length);
}

function explainShortage({ reason, groups, places, shortfall }: InfeasibleSolution, study: NamedStudy): string {
  const { problem, closed = [] } = study;
  const open = places.filter((j) => !closed.includes(j));
  const [who, where] = [listNames(groups, study.groupNames), listNames(open, study.placeNames)];
  const remedy = (other: string): string => {
    const longest = withUnit(amount(problem.maxCost ?? 0), unitOf(study));
    const options = [
      problem.maxCost === undefined ? "open more routes" : `allow trips longer than ${longest}`,
      ...(closed.length ? ["reopen a place"] : []),
      other,
    ];
    const sentence = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(options);
    return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
  };
  if (reason === "rules-conflict" && where && !who) {
    return `The largest places that may be open together, ${where}, are ${amount(shortfall)} seats short. Let more places open, or add seats.`;
  }
  if (reason === "rules-conflict") {
    const rules = listSome(searchedRules(problem).map((rule) => RULE_WORDS[rule]!));
    return `No plan obeys ${rules}.${who ? ` ${who} can be placed nowhere.` : ""} ${remedy("ease a rule")}`;
  }
  if (reason === "minimum-unmet") {
    const reach = who ? `Only ${who} can go to ${where}` : `No route leads to ${where}`;
    return `${reach}, which misses the minimum load there by ${amount(shortfall)}. ${remedy("lower the minimum")}`;
  }
  if (reason === "places-unfilled") {
    const reach = who ? `Only ${who} can go to ${where}` : `No route leads to ${where}`;
    return `${reach}, which leaves ${amount(shortfall)} of the seats there unfilled. ${remedy("remove seats")}`;
  }
  const reach = where ? `${who} can only go to ${where}` : `No route is open to ${who}`;
  return `${reach}, which leaves ${amount(shortfall)} of them without a place. ${remedy("add seats")}`;
}

function withNames(message: string, { groupNames, placeNames }: NamedStudy): string {
  const route = /^(cost|congestion|capacity)(?:\[(\d+)\]\[(\d+)\]|\[\d+\] \(\w+ (\d+), \w+ (\d+)\))/;
  const [subject, field, ...indices] = route.exec(message) ?? [];
  if (subject) {
    const [i, j] = indices.filter(Boolean).map(Number);
    return `The ${field} from “${groupNames[i]}” to “${placeNames[j]}”${message.slice(subject.length)}`;
  }
  return message
    .replace(/^--doubles-at needs (.*); give.*/, "A trip can feel twice as long only with $1.")
    .replace(
      /^mustOpen names (.*), but maxOpenPlaces is (\d+);.*/,
      "$1 are kept open, but at most $2 may be. Close one first.",
    )
    .replace(
      /^(cost|congestion)\[(\d+)\] is an array/,
      (_, field, i) => `The ${field} row of “${groupNames[i]}” is an array`,
    )
    .replace(/^supply\[(\d+)\]/, (_, i) => `The number of people in “${groupNames[i]}”`)
    .replace(/^demand\[(\d+)\]/, (_, j) => `The number of seats at “${placeNames[j]}”`);
}

export function explain(error: unknown, names: NamedStudy | undefined): Failure {
  if (error instanceof NoPlanError && names) {
    const { solution } = error;
    if (solution.status === "infeasible")
      return { title: "No plan is possible", message: explainShortage(solution, names) };
    const message = "One may still exist. Ease a rule, or use the command hqot solve, which has no time limit.";
    return { title: "No plan was found in time", message };
  }
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof InvalidFileError) return { title: "The files could not be read", message, option: error.option };
  if (!(error instanceof InvalidProblemError)) return { title: "The work could not be finished", message };

  const totals = /^supply totals (\S+) but demand totals (\S+);/.exec(message);
  if (!totals)
    return { title: "This case cannot be solved as given", message: names ? withNames(message, names) : message };
  return {
    title: "People and seats do not add up",
    message: `There are ${precise(Number(totals[1]))} people and ${precise(Number(totals[2]))} seats. Correct the files, or say under “Reading options” what happens when totals differ.`,
    option: "balance",
  };
}
