import type { Highs } from "highs";
import type { SearchAnswer } from "../harness/search.js";
import type { SearchWorkload } from "../search-workloads.js";
import { entry, sum } from "../workloads.js";
import { mixedIntegerSearch, TransportModel } from "./highs.js";

/**
 * Builds the strong model of facility location, and returns the call that solves it. Each place has a binary that
 * bounds its load and each of its flows. With congestion, the k-th unit on a route is a piece that costs c + a(2k − 1),
 * so the problem must be in whole numbers; the flows need no integrality, as every vertex is whole.
 */
export function facilityLocation(highs: Highs, problem: SearchWorkload, timeLimit: number): () => SearchAnswer {
  const { supply, demand, cost, congestion, placeOpeningCost, maxOpenPlaces } = problem;
  const [n, m] = [supply.length, demand.length];
  const model = new TransportModel(problem);
  const links = Array.from(demand, (seats, j): [number, number][] => [[n + j, -seats]]);
  demand.forEach((_, j) => model.limitRow(n + j, 0));
  cost.forEach((c, route) => {
    const most = Math.min(supply[Math.floor(route / m)], demand[route % m]);
    const a = entry(congestion, route);
    const width = a > 0 ? 1 : most;
    for (let k = 1; k <= most; k += width) {
      const row = model.addRow();
      model.addColumn(route, c + a * (2 * k - 1), width, [[row, 1]]);
      links[route % m].push([row, -width]);
    }
  });
  const [seatsRow, countRow] = [model.addRow(), model.addRow()];
  model.limitRow(seatsRow, -sum(supply));
  model.limitRow(countRow, maxOpenPlaces ?? m);
  const binary = new Set<number>();
  demand.forEach((seats, j) => {
    binary.add(model.routes.length);
    model.addColumn(-1, placeOpeningCost?.[j] ?? 0, 1, [...links[j], [seatsRow, -seats], [countRow, 1]]);
  });
  return mixedIntegerSearch(highs, model, binary, timeLimit);
}
