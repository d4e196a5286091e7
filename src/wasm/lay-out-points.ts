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
const METRICS = ["euclidean", "squared-euclidean", "great-circle"];
/** Larger coordinates overflow when squared. */
const COORDINATE: Rule = { least: -1e150, greatest: 1e150, remedy: "use a finite number within ±1e150" };

function dimensionsOf(field: string, points: unknown, count: number): number {
  if (!isList(points)) refuseValue(field, points, "use an array of points");
  const first: unknown = points[0];
  const dimensions = isList(first) ? first.length : points.length / count;
  if (![1, 2, 3].includes(dimensions)) refuse(`${field} must hold ${count} points of 1, 2 or 3 coordinates each.`);
  return dimensions;
}

function congestionOf({ congestion = 0 }: Problem): PointCongestion {
  if (typeof congestion === "number") return { perGroup: checkNumber("congestion", congestion, NON_NEGATIVE) };
  checkFields("With points, congestion", congestion, ["perGroup", "perPlace", "perDistance"]);
  return congestion as PointCongestion;
}

export function layOutPoints(layout: Layout, points: Points): LaidOutRoutes {
  const { problem, shape, workspace, copier, transposed, rows, columns } = layout;
  checkFields("points", points, ["supply", "demand", "metric"]);
  checkChoice("points.metric", points.metric, METRICS);
  for (const field of ["capacity", "fixedCost"] as const) {
    if (isList(problem[field])) refuse(`points cannot be combined with a ${field} for each route; give one number.`);
  }
  const metric = METRICS.indexOf(points.metric ?? "euclidean");
  const onSphere = points.metric === "great-circle";
  const dimensions = dimensionsOf("points.supply", points.supply, shape.groups);
  if (dimensionsOf("points.demand", points.demand, shape.places) !== dimensions) {
    refuse(`points.supply has ${dimensions} coordinates a point but points.demand does not; give both the same.`);
  }
  if (onSphere && dimensions !== 2) refuse('With metric "great-circle", points must be [latitude, longitude].');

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

  const trees = [
    plant("supply", shape.groups, transposed ? columns : rows, ofGroups.address),
    plant("demand", shape.places, transposed ? rows : columns, ofPlaces.address),
  ];
  if (transposed) trees.reverse();
  return {
    source: workspace.kernel.makePointRoutes(
      trees[0],
      trees[1],
      metric,
      perDistance,
      problem.integer ? Math.floor(limit) : limit,
    ),
    leastCost: 0,
    leastCongestion: ofGroups.least + ofPlaces.least,
    greatestCongestion: perDistance > 0 ? Infinity : ofGroups.greatest + ofPlaces.greatest,
    restricted: limit < Infinity,
    openingCost: 0,
  };
}
