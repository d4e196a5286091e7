// What the plan changes against today, in words and tables.
import type { Answer } from "./answer.js";
import { hasCongestion } from "./assumptions.js";
import { sum } from "./costs.js";
import { listSome, people, percent, roughCost } from "./format.js";
import { groupName, unitOf } from "./study.js";
import { largest, type Table } from "./table.js";
import type { Today } from "./today.js";

const NAMES_LISTED = 3;

export interface Changes {
  /** Sentences on what the plan saves, and on who moves. */
  verdict: string[];
  /** The rules that today's assignment breaks. */
  broken: string[];
  gainers: Table;
  losers: Table;
}

function savingSentences(
  { study, solution, trips }: Answer,
  { cost, uncosted, broken, trips: before }: Today,
): string[] {
  if (uncosted) {
    return [
      `Today's cost cannot be compared with the plan's: it leaves out ${people(uncosted)} on routes that have no cost.`,
    ];
  }
  const saving = cost - solution.objective;
  if (Math.abs(saving) <= 1e-8 * Math.abs(cost)) return ["The plan costs the same as today's assignment."];
  const share = cost > 0 ? ` (${percent(Math.abs(saving) / cost)})` : "";
  const size = `${roughCost(Math.abs(saving), unitOf(study))}${share}`;
  const excuse = broken.length ? ", which breaks rules that the plan obeys" : "";
  const placesOthers = Math.abs(trips.people - before.people) > 1e-6 * trips.people;
  const { unservedCost, supplyPenalty } = study.problem;
  const dropsForFree = placesOthers && trips.people < before.people && !unservedCost && !supplyPenalty;
  const gain = dropsForFree
    ? `The plan costs ${size} less than today's assignment, but it places fewer people.`
    : `The plan saves ${size} against today's assignment.`;
  return [
    saving > 0 ? gain : `The plan costs ${size} more than today's assignment${excuse}.`,
    ...(placesOthers
      ? [
          `The totals differ in who they cover: ${people(before.people)} placed today, and ${people(trips.people)} in the plan.`,
        ]
      : []),
  ];
}

function moveSentences({ study }: Answer, { moved, added, assignment }: Today): string[] {
  const movers = sum(moved);
  const naming = (verb: string, amounts: Float64Array): string[] => {
    const { indices, count } = largest(amounts, NAMES_LISTED);
    const names = indices.map((i) => groupName(study, i));
    const total = sum(amounts.filter((amount) => amount > 0));
    return count ? [`It ${verb} ${people(total)}, from ${listSome(names, count)}.`] : [];
  };
  return [
    movers
      ? `It moves ${people(movers)} to another place: ${percent(movers / sum(assignment.plan.flow))} of those placed today.`
      : "It moves nobody to another place.",
    ...naming("finds a place for another", added),
    ...naming(
      "takes away the place of",
      added.map((amount) => -amount),
    ),
  ];
}

export function changesOf(answer: Answer, today: Today, top: number): Changes {
  const { study, trips } = answer;
  const [before, after] = [today.trips, trips].map((own) => own.groupMeans(own.felt));
  const noise = 1e-6 * Math.abs(trips.mean(trips.felt) ?? 0);
  const unit = unitOf(study);
  const measure = `mean trip${unit && ` in ${unit}`}${hasCongestion(study.problem) ? ", with congestion" : ""}`;
  const ranking = (title: string, sign: number): Table => {
    const gains = before.map((trip, i) => sign * (trip - after[i]));
    const { indices, count } = largest(gains, top, noise);
    return {
      title: `${title}: ${measure}`,
      headings: ["Group", "People", "Today", "Plan"],
      rows: indices.map((i) => [groupName(study, i), study.problem.supply[i], before[i], after[i]]),
      total: count,
    };
  };
  return {
    verdict: [...savingSentences(answer, today), ...moveSentences(answer, today)],
    broken: today.broken,
    gainers: ranking("Who gains most", 1),
    losers: ranking("Who loses most", -1),
  };
}
