// The solver speaks of fields and indices. Planners know groups and places by name.
import { type InfeasibleSolution, InvalidProblemError } from "hqot";
import { InvalidFileError } from "hqot/io";
import { amount, precise, whole } from "../format.js";
import type { Case } from "./case.js";
import type { Failure } from "./protocol.js";

type Names = Pick<Case, "groupNames" | "placeNames">;

export class NoPlanError extends Error {
  constructor(readonly solution: InfeasibleSolution) {
    super("No plan exists.");
  }
}

const NAMES_LISTED = 6;

function listNames(indices: Int32Array, names: readonly string[]): string {
  const listed = Array.from(indices.slice(0, NAMES_LISTED), (k) => `“${names[k]}”`);
  if (indices.length > NAMES_LISTED) listed.push(`${whole(indices.length - NAMES_LISTED)} more`);
  return new Intl.ListFormat("en-GB").format(listed);
}

function explainShortage({ reason, groups, places, shortfall }: InfeasibleSolution, names: Names): string {
  const [who, where] = [listNames(groups, names.groupNames), listNames(places, names.placeNames)];
  if (reason === "places-unfilled") {
    const reach = who ? `Only ${who} can go to ${where}` : `No route leads to ${where}`;
    return `${reach}, which leaves ${amount(shortfall)} of the seats there unfilled. Open more routes or remove seats.`;
  }
  const reach = where ? `${who} can only go to ${where}` : `No route is open to ${who}`;
  return `${reach}, which leaves ${amount(shortfall)} of them without a place. Open more routes or add seats.`;
}

function withNames(message: string, { groupNames, placeNames }: Names): string {
  const route = /^(cost|congestion|capacity)(?:\[(\d+)\]\[(\d+)\]|\[\d+\] \(\w+ (\d+), \w+ (\d+)\))/;
  const [subject, field, ...indices] = route.exec(message) ?? [];
  if (subject) {
    const [i, j] = indices.filter(Boolean).map(Number);
    return `The ${field} from “${groupNames[i]}” to “${placeNames[j]}”${message.slice(subject.length)}`;
  }
  return message
    .replace(
      /^(cost|congestion)\[(\d+)\] is an array/,
      (_, field, i) => `The ${field} row of “${groupNames[i]}” is an array`,
    )
    .replace(/^supply\[(\d+)\]/, (_, i) => `The number of people in “${groupNames[i]}”`)
    .replace(/^demand\[(\d+)\]/, (_, j) => `The number of seats at “${placeNames[j]}”`);
}

export function explain(error: unknown, names: Names | undefined): Failure {
  if (error instanceof NoPlanError && names) {
    return { title: "No plan is possible", message: explainShortage(error.solution, names) };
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
