// The case as the controls have it.
import type { NumberArray, Problem } from "hqot";
import { placesMayClose } from "../../src/problem/rules.js";
import { sum, valueFor } from "../../src/report/costs.js";
import { congestionThatDoublesAt } from "../../src/report/doubling.js";
import { type Study, unitOf } from "../../src/report/study.js";
import type { Case } from "./case.js";
import type { Settings } from "./protocol.js";

/** Multiplies a field in whichever form it has: a number, rows, a flat array or parts. */
function scaled<Field>(field: Field, factor: number): Field {
  if (typeof field === "number") return (field * factor) as Field;
  if (Array.isArray(field)) return field.map((entry) => scaled(entry, factor)) as Field;
  if (ArrayBuffer.isView(field)) return new Float64Array(field as never).map((entry) => entry * factor) as Field;
  return Object.fromEntries(Object.entries(field!).map(([part, value]) => [part, scaled(value, factor)])) as Field;
}

function withCongestion({ study, summary }: Case, settings: Settings, fitted: Problem | undefined): Problem {
  const { strength, integer, doublesAt } = settings;
  const problem = fitted ?? study.problem;
  if (summary.hasEntropy) return problem;
  // Flows that show no congestion must not get an invented one.
  const added = settings.fitted ? undefined : summary.addedCongestion;
  const full =
    fitted?.congestion ?? (doublesAt ? congestionThatDoublesAt(doublesAt, study) : (added ?? problem.congestion ?? 0));
  const congestion = strength === 0 ? 0 : strength === 1 ? full : scaled(full, strength);
  return { ...problem, congestion, integer: integer && summary.hasWholeSizes };
}

function withClosed(problem: Problem, closed: number[]): Problem {
  const { supply, demand, minimumLoad, mustOpen, forbidden, demandPenalty, supplyPenalty, unservedCost } = problem;
  const zeroed = (field: number | NumberArray): number[] =>
    Array.from(demand, (_, j) => (closed.includes(j) ? 0 : valueFor(field, j)));
  const changed = { ...problem, demand: zeroed(demand) };
  if (minimumLoad !== undefined) changed.minimumLoad = zeroed(minimumLoad);
  if (mustOpen) changed.mustOpen = Array.from(mustOpen).filter((j) => !closed.includes(j));
  if (demandPenalty !== undefined) {
    // A size that is only a target keeps nobody out.
    changed.forbidden = {
      from: [...(forbidden?.from ?? []), ...closed.flatMap(() => Array.from(supply, (_, i) => i))],
      to: [...(forbidden?.to ?? []), ...closed.flatMap((j) => Array.from(supply, () => j))],
    };
  } else if (supplyPenalty === undefined && unservedCost === undefined && sum(changed.demand) < sum(supply)) {
    // Too few seats are left, so they are all filled. That would overrule a choice of places, which stays infeasible.
    if (!placesMayClose(problem)) changed.balance = "supply-at-most";
  }
  return changed;
}

/** @param fitted The case's problem with a congestion that was fitted to today's flows. */
export function adjusted(shown: Case, settings: Settings, fitted?: Problem): Study {
  const { maxCost, unit, within } = settings;
  let problem = withCongestion(shown, settings, fitted);
  // The editor can remove a place that was chosen.
  const [closed, kept] = [settings.closed, settings.kept].map((list) => list.filter((j) => j < problem.demand.length));
  problem = { ...problem, maxCost };
  if (kept.length) problem.mustOpen = [...new Set([...(problem.mustOpen ?? []), ...kept])];
  if (closed.length) problem = withClosed(problem, closed);
  const { study } = shown;
  // A fitted problem has stored costs, and the map still needs the points.
  const locations = study.problem.points ?? study.locations;
  return { ...study, problem, closed, locations, unit: unit ?? unitOf(study), within };
}
