import type { PlannedSolution } from "../../index.js";
import { noiseOf, sum } from "../../report/costs.js";
import { measured, people } from "../../report/format.js";
import type { Places } from "../../report/places.js";
import { type Study, unitOf } from "../../report/study.js";
import { largest } from "../../report/table.js";
import { columnFormat, heading, oneLine, placeLabel, table, wrap } from "./text.js";

/** Where one more seat would help. */
export function seatsSection(study: Study, solution: PlannedSolution, places: Places, top: number): string | undefined {
  const { meaning, prices, donors, loads } = places;
  if (meaning === "none") return undefined;
  const list = (title: string, priceHeading: string, { indices, count }: ReturnType<typeof largest>): string => {
    const formatLoad = columnFormat(indices.map((j) => loads[j]));
    const formatPrice = columnFormat(
      indices.map((j) => prices[j]),
      4,
    );
    const rows = indices.map((j) => [
      placeLabel(study, j),
      formatLoad(loads[j]),
      formatPrice(prices[j]),
      donors ? placeLabel(study, donors[j]) : "",
    ]);
    const price = measured(priceHeading, oneLine(unitOf(study)));
    const titles = ["Place", "Load", price, donors ? "If the seat comes from" : ""];
    return `${heading(title, rows.length, count)}\n${table([titles, ...rows], "lrrl")}`;
  };

  const unserved = sum(solution.unserved);
  if (meaning === "added-person") {
    const cheapest = largest(
      prices.map((price, j) => (loads[j] > 0 ? -price : NaN)),
      top,
      -Infinity,
    );
    const advice = wrap(
      `Seats are short: with ${people(unserved)} unserved, each extra seat within their reach would serve one more. ` +
        "Leaving people out costs nothing in this model, so the plan leaves out those who are dearest to serve. " +
        "Give --unserved-cost to put a price on it.",
    );
    const title = "Where one more seat serves a person at least cost";
    return cheapest.count ? `${advice}\n\n${list(title, "Added cost", cheapest)}` : advice;
  }
  const best = largest(prices, top);
  if (best.count) return list("Where one more seat saves most", "Saving", best);
  if (unserved <= noiseOf(study.problem))
    return "The prices show no place where one more seat would lower the objective.";
  return wrap(
    `More seats would not lower the objective, even with ${people(unserved)} unserved: either no route with room is ` +
      "open to them, or serving them costs more than leaving them out.",
  );
}
