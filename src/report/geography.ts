import type { NumberArray, Points } from "../index.js";
import { type Study, unitOf } from "./study.js";

export type Position = [x: number, y: number];

/** The first two coordinates of each group and place. On the globe they are latitude and longitude. */
export interface Sites {
  groups: Position[];
  places: Position[];
  onGlobe: boolean;
  /** How many coordinates the points have. */
  axes: number;
}

/** A problem's coordinates on a flat map: x runs east and y north. */
export interface Geography {
  groups: Position[];
  places: Position[];
  outline?: Position[];
  bounds: [Position, Position];
  span: number;
  axes: number;
  unit: string;
}

const KM_PER_DEGREE = 111.195;

function flatten(points: Points["supply"]): NumberArray {
  return Array.isArray(points) ? points.flat() : (points as NumberArray);
}

function pairs(flat: NumberArray, axes: number): Position[] {
  return Array.from({ length: flat.length / axes }, (_, k) => [flat[k * axes], flat[k * axes + 1]]);
}

function boundsOf(positions: Position[]): [Position, Position] {
  const extreme = (pick: typeof Math.min, axis: number): number =>
    positions.reduce((best, position) => pick(best, position[axis]), positions[0][axis]);
  return [
    [extreme(Math.min, 0), extreme(Math.min, 1)],
    [extreme(Math.max, 0), extreme(Math.max, 1)],
  ];
}

/** Turns latitudes and longitudes into kilometres, in place. True to scale at the middle latitude. */
function project(positions: Position[]): void {
  const [[south], [north]] = boundsOf(positions);
  const narrowing = Math.cos((((south + north) / 2) * Math.PI) / 180);
  // Longitudes count from one of the points, so that a region astride the date line stays whole.
  const origin = positions[0][1];
  for (const position of positions) {
    const [latitude, longitude] = position;
    const east = longitude - origin - 360 * Math.round((longitude - origin) / 360);
    position[0] = east * narrowing * KM_PER_DEGREE;
    position[1] = latitude * KM_PER_DEGREE;
  }
}

/** Nothing for a problem without coordinates, or with one axis only. */
export function sitesOf({ problem, locations }: Study): Sites | undefined {
  const points = problem.points ?? locations;
  if (!points) return undefined;
  const groups = flatten(points.supply);
  const axes = groups.length / problem.supply.length;
  if (axes < 2) return undefined;
  const onGlobe = points.metric === "great-circle";
  return { groups: pairs(groups, axes), places: pairs(flatten(points.demand), axes), onGlobe, axes };
}

export function geographyOf(study: Study): Geography | undefined {
  const sites = sitesOf(study);
  if (!sites) return undefined;
  const { groups, places, onGlobe, axes } = sites;
  const outline = study.outline && pairs(study.outline, 2);
  const all = groups.concat(places, outline ?? []);
  if (onGlobe) project(all);
  const bounds = boundsOf(all);
  const span = Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]);
  const { points } = study.problem;
  const costIsLength = points && points.metric !== "squared-euclidean";
  return {
    groups,
    places,
    outline,
    bounds,
    span,
    axes,
    unit: onGlobe ? "km" : (costIsLength && unitOf(study)) || "units",
  };
}
