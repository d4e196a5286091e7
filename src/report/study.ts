import type { Plan, PlannedSolution } from "../index.js";
import type { LoadedProblem, NamedProblem, Names } from "../io/index.js";

/** A problem, with all else that a report on it needs. */
export interface Study extends NamedProblem, Partial<Omit<LoadedProblem, keyof NamedProblem>> {
  /** What the costs are measured in. */
  unit?: string;
  /** The report counts the people whose trip costs at most this. */
  within?: number;
  /** Where people go today. */
  today?: Plan;
  /** Places that the user has closed. The problem gives them no seats. */
  closed?: readonly number[];
  /** A border to draw on the map, as flat latitudes and longitudes. */
  outline?: number[];
}

/** Who goes where: a solution, or today's assignment. */
export type Assignment = Pick<PlannedSolution, "plan" | "unserved" | "openPlaces">;

/** Empty if it is not known. */
export function unitOf({ unit, problem }: Study): string {
  return unit ?? (problem.points?.metric === "great-circle" ? "km" : "");
}

export function groupName({ groupNames }: Names, index: number): string {
  return groupNames?.[index] ?? `group ${index + 1}`;
}

export function placeName({ placeNames }: Names, index: number): string {
  return placeNames?.[index] ?? `place ${index + 1}`;
}

/** For each place, whether it is open. */
export function openness({ problem, closed = [] }: Study, { openPlaces }: Assignment): boolean[] {
  const open = Array.from(problem.demand, () => !openPlaces);
  for (const j of openPlaces ?? []) open[j] = true;
  for (const j of closed) open[j] = false;
  return open;
}
