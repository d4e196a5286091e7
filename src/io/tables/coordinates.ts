import type { Points } from "../../index.js";
import { InvalidFileError, quote } from "../errors.js";
import type { List } from "./list.js";
import type { Side, Sides } from "./side.js";
import { type Context, rowName } from "./table.js";

export interface Coordinates {
  list: List;
  side: Side;
  axes: string;
  points: number[][];
}

const GLOBE = "latitude, longitude";
const KILOMETRES_A_DEGREE = 111.2;
/** How many times further from the middle than all the others a point must be to draw a note. */
const FAR = { globe: 10, plane: 30 };
/** In kilometres. However close together the others are, a point within FAR times this is no stray. */
const NEIGHBOURHOOD = 5;
const NOTES_SHOWN = 5;
const AT_ORIGIN = "the point is at 0, 0, as a failed address search leaves it. Correct it.";

export function toCoordinates(list: List, side: Side, areRequired: boolean): Coordinates | undefined {
  const axes = Object.keys(list.axes).join(", ");
  if (!axes && !areRequired) return undefined;
  if (![GLOBE, "x", "x, y", "x, y, z"].includes(axes) && !axes.startsWith("x1")) {
    throw new InvalidFileError(
      `${list.table.label}: the coordinate columns are ${axes || "missing"}. Head them "latitude" and "longitude"; or "x", "y" and optionally "z"; or "x1", "x2" and so on.`,
    );
  }
  const values = Object.values(list.axes);
  return { list, side, axes, points: values[0].map((_, k) => values.map((axis) => axis[k])) };
}

export function toPoints(supply: Coordinates, demand: Coordinates): Points {
  return { supply: supply.points, demand: demand.points, metric: supply.axes === GLOBE ? "great-circle" : "euclidean" };
}

/** Points from which the costs are worked out, so that any fault in them changes the plan. */
export function toCheckedPoints(
  supply: Coordinates | undefined,
  demand: Coordinates | undefined,
  { groups, places }: Sides,
  context: Context,
): Points {
  if (!supply && !demand) {
    throw new InvalidFileError(
      `There are no costs. Add a cost table, or columns "latitude" and "longitude" (or "x" and "y") to ${groups.source} and ${places.source}.`,
      "role",
    );
  }
  if (!supply || !demand || supply.axes !== demand.axes) {
    throw new InvalidFileError(
      `${supply?.list.table.label ?? groups.source} has ${supply?.axes ?? "no coordinates"}, but ${demand?.list.table.label ?? places.source} has ${demand?.axes ?? "no coordinates"}. Give both the same coordinate columns.`,
    );
  }
  let both = [supply, demand];
  const { metric } = context.options;
  if (supply.axes === "x, y" && metric === "great-circle") both = asGlobe(both, context);
  else if (supply.axes.startsWith("x, y") && !metric) noteDegrees(both, context);
  noteStrays(both, context);
  return toPoints(both[0], both[1]);
}

export function noteStrays(both: Coordinates[], { notes }: Context): void {
  if (both[0].axes === GLOBE) notes.push(...globeFaults(both));
  else if (both[0].axes.startsWith("x, y")) notes.push(...planeFaults(both));
}

function where({ list, side }: Coordinates, k: number): string {
  return `${list.table.label}, ${rowName(list.table, list.rows[k])}${side.names ? ` (${quote(side.name(k))})` : ""}`;
}

function asGlobe(both: Coordinates[], { notes }: Context): Coordinates[] {
  const isYLatitude = both.every(({ points }) => points.every(([, y]) => Math.abs(y) <= 90));
  notes.push(
    `For great-circle distances, ${isYLatitude ? "x" : "y"} was read as longitude and ${isYLatitude ? "y" : "x"} as latitude.`,
  );
  return both.map((one) => ({
    ...one,
    axes: GLOBE,
    points: isYLatitude ? one.points.map(([x, y]) => [y, x]) : one.points,
  }));
}

/** Made-up planes start near 0. Degrees have many decimals, and lie in a patch well away from it. */
function noteDegrees(both: Coordinates[], { notes }: Context): void {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  let decimals = 0;
  let roundPoints = 0;
  for (const { points } of both) {
    for (const point of points) {
      // A failed geocode would hide the patch.
      if (!point[0] && !point[1]) continue;
      if (point.every((value) => Number(value.toFixed(2)) === value)) roundPoints++;
      for (const axis of [0, 1]) {
        low[axis] = Math.min(low[axis], point[axis]);
        high[axis] = Math.max(high[axis], point[axis]);
        while (decimals < 3 && Number(point[axis].toFixed(decimals)) !== point[axis]) decimals++;
      }
    }
  }
  const reach = [0, 1].map((axis) => Math.max(-low[axis], high[axis]));
  const span = Math.max(high[0] - low[0], high[1] - low[1]);
  const centre = Math.max(Math.abs(low[0] + high[0]), Math.abs(low[1] + high[1])) / 2;
  if (!decimals || Math.max(...reach) > 180 || Math.min(...reach) > 90 || centre < 2) return;
  // The finer the figures, the less the patch needs to stand off: a country near the equator hardly does.
  const isFine = 4 * roundPoints < both[0].points.length + both[1].points.length;
  if (centre < (isFine ? 0.85 : decimals === 3 ? 1.3 : 10) * span) return;
  notes.push(
    `${where(both[0], 0)}: x and y (${both[0].points[0].slice(0, 2).join(", ")}) look like degrees, but were read as a flat plane, which distorts distances. If they are degrees, head them "longitude" and "latitude", or set the metric (--metric great-circle).`,
  );
}

function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** An even sample is enough to find the middle of millions of points. */
function middle(points: number[][]): number[] {
  const step = Math.ceil(points.length / 1000);
  const sample = points.filter((_, k) => k % step === 0);
  return [0, 1].map((axis) => median(sample.map((point) => point[axis])));
}

function kilometres([latitude, longitude]: number[], [otherLatitude, otherLongitude]: number[]): number {
  const radians = Math.PI / 180;
  const cosine =
    Math.sin(latitude * radians) * Math.sin(otherLatitude * radians) +
    Math.cos(latitude * radians) * Math.cos(otherLatitude * radians) * Math.cos((longitude - otherLongitude) * radians);
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) / radians) * KILOMETRES_A_DEGREE;
}

/** The distance within which all but a few points lie, if those few are `factor` times further out. */
function usualReach(distances: number[], factor: number, least: number): number {
  const sorted = Float64Array.from(distances).sort().reverse();
  const few = Math.min(sorted.length / 3, Math.max(3, sorted.length / 20));
  for (let k = Math.floor(few); k > 0; k--) {
    const reach = Math.max(sorted[k], least);
    if (reach > 0 && sorted[k - 1] > factor * reach) return reach;
  }
  return Infinity;
}

function collect(both: Coordinates[], faultOf: (point: number[]) => string | undefined): string[] {
  const faults: string[] = [];
  let count = 0;
  for (const one of both) {
    one.points.forEach((point, k) => {
      const fault = faultOf(point);
      if (fault && count++ < NOTES_SHOWN) faults.push(`${where(one, k)}: ${fault}`);
    });
  }
  return count > NOTES_SHOWN ? [...faults, `${count - NOTES_SHOWN} more points look misplaced.`] : faults;
}

const isOrigin = ([a, b]: number[]): boolean => a === 0 && b === 0;
const swapped = ([a, b]: number[]): number[] => [b, a];

function globeFaults(both: Coordinates[]): string[] {
  const located = both.map(({ points }) => points.filter((point) => !isOrigin(point)));
  const all = located.flat();
  const isAtSea = all.every((point) => Math.abs(point[0]) + Math.abs(point[1]) > 2);
  const origin = (point: number[]): string | undefined => (isAtSea && isOrigin(point) ? AT_ORIGIN : undefined);
  if (located.some((points) => !points.length)) return collect(both, origin);

  const [groups, places] = located.map(middle);
  const apart = kilometres(groups, places);
  if (apart > 300 && kilometres(swapped(groups), places) < apart / 5 && located.every(isCompact)) {
    return [
      `${where(both[0], 0)} lies about ${Math.round(apart)} km from ${where(both[1], 0)}, but close to it with latitude and longitude swapped. They seem to be swapped in one of the two.`,
      ...collect(both, origin),
    ];
  }
  const mirrors = { latitude: [-groups[0], groups[1]], longitude: [groups[0], -groups[1]] };
  const isPatch = (points: number[][], k: number): boolean =>
    points.every((point) => kilometres(point, k ? places : groups) < apart / 5);
  for (const [axis, mirror] of Object.entries(mirrors)) {
    if (apart < 100 || kilometres(mirror, places) > apart / 5 || !located.every(isPatch)) continue;
    return [
      `${where(both[0], 0)} lies about ${Math.round(apart)} km from ${where(both[1], 0)}, but close to it with the sign of the ${axis} changed. One of the two lists seems to have the wrong sign.`,
      ...collect(both, origin),
    ];
  }
  if (all.every(([latitude, longitude]) => (latitude < -62 || latitude > 82) && Math.abs(longitude) < 62)) {
    return [`${where(both[0], 0)}: this point and all the others lie near a pole. Are latitude and longitude swapped?`];
  }

  const centre = middle(all);
  const reach = usualReach(
    all.map((point) => kilometres(point, centre)),
    FAR.globe,
    NEIGHBOURHOOD,
  );
  const typical = Math.max(median(all.map((point) => kilometres(point, centre))), NEIGHBOURHOOD);
  return collect(both, (point) => {
    if (isOrigin(point)) return origin(point);
    const distance = kilometres(point, centre);
    const isFar = distance > FAR.globe * reach;
    const far = `the point ${point.join(", ")} is ${Math.round(distance)} km from the others`;
    if ((isFar || distance > FAR.globe * typical) && kilometres(swapped(point), centre) < distance / 5) {
      return `${far}. Its latitude and longitude seem to be swapped.`;
    }
    return isFar ? `${far}, far from all of them. Check its coordinates.` : undefined;
  });
}

/** Whether a list has one middle, and not one for its right points and one for its swapped ones. */
function isCompact(points: number[][]): boolean {
  const centre = middle(points);
  return points.every((point) => kilometres(point, centre) <= kilometres(swapped(point), centre));
}

function planeFaults(both: Coordinates[]): string[] {
  const all = both.flatMap(({ points }) => points);
  const located = all.filter((point) => !isOrigin(point));
  if (located.length < 2) return [];
  const [x, y] = middle(located);
  const distanceOf = (point: number[]): number => Math.hypot(point[0] - x, point[1] - y);
  const reach = all.length < 4 ? Infinity : usualReach(all.map(distanceOf), FAR.plane, 0);
  // Failed searches may be too many to count as strays, and a made-up plane may well use its origin.
  const span = located.reduce((longest, point) => Math.max(longest, distanceOf(point)), 0);
  const isOriginFar = span > 0 && Math.hypot(x, y) > FAR.plane * span;
  return collect(both, (point) => {
    if (distanceOf(point) > FAR.plane * reach)
      return `the point ${point.join(", ")} is far from all the others. Check its coordinates.`;
    return isOriginFar && isOrigin(point) ? AT_ORIGIN : undefined;
  });
}
