import type { PlannedSolution } from "../index.js";
import { loadsOf } from "./costs.js";
import { type SeatPrices, seatPrices } from "./seat-savings.js";
import { openness, placeName, type Study } from "./study.js";

export interface Places extends SeatPrices {
  names: string[];
  loads: Float64Array;
  loadsToday?: Float64Array;
  seats: Float64Array;
  open: boolean[];
}

export function placesOf(study: Study, solution: PlannedSolution): Places {
  const { problem, today } = study;
  const open = openness(study, solution);
  const { prices, ...rest } = seatPrices(problem, solution);
  return {
    ...rest,
    prices: prices.map((price, j) => (open[j] ? price : 0)),
    names: Array.from(problem.demand, (_, j) => placeName(study, j)),
    loads: loadsOf(solution),
    loadsToday: today && loadsOf({ plan: today }),
    seats: Float64Array.from(problem.demand),
    open,
  };
}
