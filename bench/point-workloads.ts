// Point problems of several layouts, by name.

import type { Points, Problem } from "hqot";
import { generator, sum } from "./workloads.js";

type Random = () => number;
type Metric = NonNullable<Points["metric"]>;

export interface PointProblem extends Problem {
  supply: Float64Array;
  demand: Float64Array;
  points: { supply: Float64Array; demand: Float64Array; metric: Metric };
}

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** `count` people a side, one at each point that `place` gives for side 0 or 1. */
function singles(count: number, metric: Metric, place: (side: number, k: number) => number[]): PointProblem {
  const [supply, demand] = [0, 1].map((side) => {
    const axes = place(side, 0).length;
    const coordinates = new Float64Array(count * axes);
    for (let k = 0; k < count; k++) coordinates.set(place(side, k), k * axes);
    return coordinates;
  });
  const ones = new Float64Array(count).fill(1);
  return { supply: ones, demand: ones, points: { supply, demand, metric } };
}

/** The same points, with masses that differ up to 11 times and have the same total on both sides. */
function unequal(problem: PointProblem, random: Random): PointProblem {
  const [supply, demand] = [0, 1].map(() => {
    const weights = problem.supply.map(() => 0.1 + random());
    const mean = sum(weights) / weights.length;
    return weights.map((weight) => weight / mean);
  });
  return { ...problem, supply, demand };
}

/** Grey levels that add up to 1, from discs of all sizes that hide each other: a usual model of photographs. */
function photograph(side: number, random: Random): Float64Array {
  const grey = new Float64Array(side * side).fill(0.5);
  const discs = 2000;
  for (let disc = 1; disc <= discs; disc++) {
    const [x, y, level] = [side * random(), side * random(), 0.05 + 0.95 * random()];
    const radius = (0.45 * side) / disc ** 0.55;
    for (let row = Math.max(0, Math.ceil(y - radius)); row < Math.min(side, y + radius); row++) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - (row - y) ** 2));
      grey.fill(level, row * side + Math.max(0, Math.ceil(x - half)), row * side + Math.min(side, Math.ceil(x + half)));
    }
  }
  const grainy = grey.map((level) => level + 0.04 * random());
  const total = grainy.reduce((sum, level) => sum + level);
  return grainy.map((level) => level / total);
}

/** Grey levels that add up to 1, from a function of the place on a square of side 1. */
function picture(width: number, level: (x: number, y: number) => number): Float64Array {
  const grey = new Float64Array(width ** 2).map((_, k) => level((k % width) / width, Math.floor(k / width) / width));
  const total = sum(grey);
  return grey.map((value) => value / total);
}

const pixel = (side: number, k: number): number[] => [k % side, Math.floor(k / side)];

const fromCentre = (side: number, x: number, y: number): number =>
  Math.hypot(x - 0.35 - 0.3 * side, y - 0.45 - 0.1 * side);

function images(width: number, metric: Metric, grey: (side: number) => Float64Array): PointProblem {
  return { ...singles(width ** 2, metric, (_, k) => pixel(width, k)), supply: grey(0), demand: grey(1) };
}

/** Each takes a size: the points a side, or for a square its width. */
const LAYOUTS: Record<string, (size: number, metric: Metric, random: Random, option: number) => PointProblem> = {
  images: (width, metric, random) => images(width, metric, () => photograph(width, random)),
  /** Two bell curves, whose faintest pixels are many decades below the brightest. */
  bells: (width, metric, _, spread = 0.1) =>
    images(width, metric, (side) =>
      picture(width, (x, y) => Math.exp(-0.5 * (fromCentre(side, x, y) / (spread * (1 + 0.3 * side))) ** 2)),
    ),
  /** Two grainy discs, 10,000 times as bright as the ground. */
  discs: (width, metric, random) =>
    images(width, metric, (side) =>
      picture(width, (x, y) => (0.5 + random()) * (fromCentre(side, x, y) < 0.3 + 0.04 * side ? 1 : 1e-4)),
    ),
  line: (count, metric, random) => singles(count, metric, (side) => [0.5 * side + normal(random)]),
  road: (count, metric, random) =>
    singles(count, metric, (side) => {
      const along = 0.5 * side + normal(random);
      return [0.6 * along, 0.8 * along];
    }),
  "bent road": (count, metric, random) =>
    singles(count, metric, (side) => {
      const along = 0.5 * side + normal(random);
      return [0.6 * along, 0.8 * Math.abs(along)];
    }),
  "winding road": (count, metric, random) =>
    unequal(
      singles(count, metric, (side) => {
        const along = 0.5 * side + normal(random);
        return [along, Math.sin(along)];
      }),
      random,
    ),
  /** Each side on a road of its own. Under squared distances every plan costs the same. */
  crossroads: (count, metric, random) =>
    unequal(
      singles(count, metric, (side) => (side ? [normal(random), 0] : [0, normal(random)])),
      random,
    ),
  /** Both sides on one, the places more to one end of it. */
  circle: (count, metric, random) =>
    unequal(
      singles(count, metric, (side) => {
        const angle = 2 * Math.PI * random() ** (1 + 0.3 * side);
        return [Math.cos(angle), Math.sin(angle)];
      }),
      random,
    ),
  rings: (count, metric, random) =>
    unequal(
      singles(count, metric, (side) => {
        const angle = 2 * Math.PI * random();
        return [(1 + side) * Math.cos(angle), (1 + side) * Math.sin(angle)];
      }),
      random,
    ),
  /** Whole coordinates, on a square of about as many sites as points. */
  lattice: (count, metric, random) =>
    singles(count, metric, (side) => [random() ** (1 + 0.3 * side), random()].map((x) => Math.floor(x * count ** 0.5))),
  /** Thirty of very unequal size, far apart. */
  cities(count, metric, random) {
    const centres = Array.from({ length: 30 }, () => [1000 * random(), 1000 * random()]);
    const inCity = (): number[] => centres[Math.floor(30 * random() ** 2.5)].map((x) => x + 8 * normal(random));
    return unequal(singles(count, metric, inCity), random);
  },
  /** Each coordinate is a ratio of two normal ones, so a few points lie thousands of times as far out as most. */
  "heavy tails": (count, metric, random) =>
    singles(count, metric, () => [normal(random) / normal(random), normal(random) / normal(random)]),
  grid: (width, metric) =>
    singles(width ** 2, metric, (side, k) => pixel(width, k).map((x, axis) => x + side * (axis ? 3 : 7))),
  clusters: (count, metric, random) =>
    singles(count, metric, () => {
      const cluster = Math.floor(20 * random());
      return [100 * Math.sin(7 * cluster) + normal(random), 100 * Math.cos(11 * cluster) + normal(random)];
    }),
  repeated: (count, metric, random, width = 10) =>
    singles(count, metric, () => pixel(width, Math.floor(width ** 2 * random()))),
  cloud: (count, metric, random, axes) =>
    singles(count, metric, (side) => Array.from({ length: axes }, () => 0.5 * side + normal(random))),
  /** A country 1,300 km across, with ten groups to a place, too few seats in the south, and perhaps a longest trip. */
  nation(groups, metric, random, maxCost = Infinity) {
    const degrees = (count: number, lean: number): Float64Array =>
      new Float64Array(2 * count).map((_, k) => (k % 2 ? 12 * random() - 80 : 12 * random() ** lean - 15));
    return {
      supply: new Float64Array(groups).map(() => 1 + Math.floor(19 * random())),
      demand: new Float64Array(groups / 10).fill(105),
      points: { supply: degrees(groups, 1), demand: degrees(groups / 10, 0.8), metric },
      congestion: 0.1,
      balance: "demand-at-most",
      unservedCost: 500,
      maxCost,
    };
  },
};

/** "LAYOUT/METRIC/SIZE", then for a cloud its number of coordinates, for repeated points their width, for bells their spread, and for a nation its longest trip. */
export function pointProblem(name: string, seed = 1): PointProblem {
  const [layout, metric, ...numbers] = name.split("/");
  const [size, option] = numbers.map(Number);
  return LAYOUTS[layout](size, metric as Metric, generator(seed), option);
}
