import type { PlannedSolution } from "../index.js";
import type { Study } from "./study.js";
import { compareWithToday, type Today } from "./today.js";
import { Trips } from "./trips.js";

/** A solved study: what every report is made from. */
export interface Answer {
  study: Study;
  solution: PlannedSolution;
  trips: Trips;
  today?: Today;
}

export function answerOf(study: Study, solution: PlannedSolution): Answer {
  const today = study.today && compareWithToday(study, study.today, solution);
  return { study, solution, trips: new Trips(study.problem, solution.plan), today };
}
