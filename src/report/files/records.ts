// One record for each route, group and place: the rows of the workbook, and the features of the GeoJSON.
import type { Answer } from "../answer.js";
import { hasCongestion } from "../assumptions.js";
import { noiseOf, routeValues, sentOf } from "../costs.js";
import { measured } from "../format.js";
import { placesOf } from "../places.js";
import { forEachRoute } from "../routes.js";
import { groupName, placeName, unitOf } from "../study.js";

export interface Field {
  /** For a program. */
  key: string;
  /** For a reader. */
  heading: string;
  isShare?: boolean;
  value(record: number): string | number | undefined;
}

export interface Records {
  count: number;
  fields: Field[];
}

/** A number that is not finite is left empty, as neither format can hold it. */
function field(key: string, heading: string, value: Field["value"]): Field {
  return {
    key,
    heading,
    value(record) {
      const cell = value(record);
      return typeof cell === "number" && !Number.isFinite(cell) ? undefined : cell;
    },
  };
}

const present = (...fields: (Field | false | undefined)[]): Field[] => fields.filter((one) => !!one);

/** The routes that are used in the plan or today. */
export function routeRecords({ study, solution }: Answer): Records & { from: number[]; to: number[] } {
  const { problem, today, groupIds, placeIds } = study;
  const [from, to, flow, flowToday]: number[][] = [[], [], [], []];
  forEachRoute(today ? [solution.plan, today] : [solution.plan], (i, j, flows) => {
    from.push(i);
    to.push(j);
    flow.push(flows[0]);
    flowToday.push(flows[1]);
  });
  const plan = {
    ...solution.plan,
    from: Int32Array.from(from),
    to: Int32Array.from(to),
    flow: Float64Array.from(flow),
  };
  const { cost, congestion } = routeValues(problem, { plan });
  const trip = (k: number): number => cost(from[k], to[k]);
  const felt = (k: number): number => trip(k) + congestion(from[k], to[k]) * flow[k];
  const unit = unitOf(study);
  const fields = present(
    field("from", "From", (k) => groupName(study, from[k])),
    groupIds && field("from_id", "From ID", (k) => groupIds[from[k]]),
    field("to", "To", (k) => placeName(study, to[k])),
    placeIds && field("to_id", "To ID", (k) => placeIds[to[k]]),
    field("people", "People", (k) => flow[k]),
    today && field("people_today", "People today", (k) => flowToday[k]),
    field("trip", measured("Trip", unit), trip),
    hasCongestion(problem) && field("trip_with_congestion", measured("Trip with congestion", unit), felt),
  );
  return { count: from.length, fields, from, to };
}

export function groupRecords({ study, solution, trips, today }: Answer): Records {
  const { problem, groupIds } = study;
  const [sent, means, furthest] = [sentOf(solution), trips.groupMeans(), trips.furthestRoutes()];
  const meansToday = today?.trips.groupMeans();
  const [unit, noise] = [unitOf(study), noiseOf(problem)];
  const denoise = (people: number): number => (people > noise ? people : 0);
  const fields = present(
    field("name", "Group", (i) => groupName(study, i)),
    groupIds && field("group_id", "ID", (i) => groupIds[i]),
    field("people", "People", (i) => problem.supply[i]),
    field("placed", "Placed", (i) => sent[i]),
    field("unserved", "Unserved", (i) => denoise(solution.unserved[i])),
    field("mean_trip", measured("Mean trip", unit), (i) => means[i]),
    field("longest_trip", measured("Longest trip", unit), (i) => trips.lengths[furthest[i]]),
    meansToday && field("mean_trip_today", measured("Mean trip today", unit), (i) => meansToday[i]),
    today && field("unserved_today", "Unserved today", (i) => denoise(today.assignment.unserved[i])),
    today && field("moved", "People who move", (i) => today.moved[i]),
  );
  return { count: problem.supply.length, fields };
}

export function placeRecords({ study, solution }: Answer): Records {
  const { names, loads, loadsToday, seats, open, prices, meaning } = placesOf(study, solution);
  const { placeIds, problem } = study;
  const noise = noiseOf(problem);
  const spare = (j: number): number => (open[j] && seats[j] - loads[j] > noise ? seats[j] - loads[j] : 0);
  const fields = present(
    field("name", "Place", (j) => names[j]),
    placeIds && field("place_id", "ID", (j) => placeIds[j]),
    field("status", "Status", (j) => (open[j] ? "open" : "closed")),
    field("seats", "Seats", (j) => seats[j]),
    field("load", "Load", (j) => loads[j]),
    loadsToday && field("load_today", "Load today", (j) => loadsToday[j]),
    field("spare", "Spare seats", spare),
    { ...field("filled", "Seats filled", (j) => loads[j] / seats[j]), isShare: true },
    field("price", measured("Price", unitOf(study)), (j) => (meaning !== "none" && open[j] ? prices[j] : undefined)),
  );
  return { count: names.length, fields };
}
