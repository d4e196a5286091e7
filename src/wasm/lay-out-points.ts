import {
  CAPACITY,
  checkChoice,
  checkFields,
  checkNumber,
  isList,
  NON_NEGATIVE,
  refuse,
  refuseValue,
  type Rule,
} from "../problem/faults.js";
import type { PointCongestion, Points, Problem } from "../types.js";
import type { Address } from "./kernel.js";
import type { LaidOutRoutes, Layout } from "./layout.js";

/** In the kernel's order. */
const METRICS = ["euclidean", "squared-euclidean", "great-circle", "manhattan"];
/** Larger coordinates overflow when squared. */
const COORDINATE: Rule = { least: -1e150, greatest: 1e150, remedy: "use a finite number within ±1e150" };

function dimensionsOf(field: string, points: unknown, count: number): number {
  if (!isList(points)) refuseValue(field, points, "use an array of points");
  const first: unknown = points[0];
  const dimensions = isList(first) ? first.length : points.length / count;
  if (!Number.isInteger(dimensions) || dimensions < 1) {
    refuse(`${field} must hold ${count} points, each with the same number of coordinates.`);
  }
  return dimensions;
}

function congestionOf({ congestion = 0 }: Problem): PointCongestion {
  if (typeof congestion === "number") return { perGroup: checkNumber("congestion", congestion, NON_NEGATIVE) };
  checkFields("With points, congestion", congestion, ["perGroup", "perPlace", "perDistance"]);
  return congestion as PointCongestion;
}

export function layOutPoints(layout: Layout, points: Points): LaidOutRoutes {
  const { problem, shape, workspace, copier, transposed, rows, columns, maxCost, forbidden } = layout;
  checkFields("points", points, ["supply", "demand", "metric"]);
  checkChoice("points.metric", points.metric, METRICS);
  for (const field of ["capacity", "fixedCost"] as const) {
    if (isList(problem[field])) refuse(`points cannot be combined with a ${field} for each route; give one number.`);
  }
  const onSphere = points.metric === "great-circle";
  const dimensions = dimensionsOf("points.supply", points.supply, shape.groups);
  if (dimensionsOf("points.demand", points.demand, shape.places) !== dimensions) {
    refuse(`points.supply has ${dimensions} coordinates a point but points.demand does not; give both the same.`);
  }
  if (onSphere && dimensions !== 2) refuse('With metric "great-circle", points must be [latitude, longitude].');
  const { metric: name = "euclidean" } = points;
  // On one axis the two are the same, and Manhattan distance has the tighter bounds.
  const metric = METRICS.indexOf(name === "euclidean" && dimensions === 1 ? "manhattan" : name);

  const { perGroup = 0, perPlace = 0, perDistance = 0 } = congestionOf(problem);
  const ofGroups = copier.vector("congestion.perGroup", perGroup, shape.groups, "group", NON_NEGATIVE);
  const ofPlaces = copier.vector("congestion.perPlace", perPlace, shape.places, "place", NON_NEGATIVE);
  checkNumber("congestion.perDistance", perDistance, NON_NEGATIVE);
  const { capacity = Infinity } = problem;
  const limit = checkNumber("capacity", capacity, CAPACITY);

  function plant(name: "supply" | "demand", count: number, side: Address, congestion: Address): Address {
    const field = `points.${name}`;
    const { address } = copier.matrix(
      field,
      points[name] as number[],
      count,
      dimensions,
      ["point", "coordinate"],
      COORDINATE,
    );
    for (let k = 0; onSphere && k < count; k++) {
      const latitude = workspace.doubles[address / 8 + 2 * k];
      if (Math.abs(latitude) > 90) {
        refuseValue(
          `The latitude of ${field}[${k}]`,
          latitude,
          "use [latitude, longitude], with latitude from -90 to 90",
        );
      }
    }
    return workspace.kernel.makePoints(side, address, dimensions, metric, congestion);
  }

  const sets = [
    plant("supply", shape.groups, transposed ? columns : rows, ofGroups.address),
    plant("demand", shape.places, transposed ? rows : columns, ofPlaces.address),
  ];
  if (transposed) sets.reverse();
  const { kernel } = workspace;
  const most = problem.integer ? Math.floor(limit) : limit;
  const source = kernel.makePointRoutes(sets[0], sets[1], metric, perDistance, most, maxCost);
  if (forbidden) kernel.forbidPointPairs(source, rows, columns, forbidden.start, forbidden.column);
  const longest = kernel.longestDistance(source);
  const greatestCost = Math.max(0, Math.min(longest, maxCost));
  return {
    source,
    leastCost: 0,
    greatestCost,
    leastCongestion: ofGroups.least + ofPlaces.least,
    greatestCongestion: ofGroups.greatest + ofPlaces.greatest + perDistance * greatestCost,
    restricted: limit < Infinity || maxCost < longest || forbidden !== undefined,
    openingCost: 0,
  };
}
