// Seeded problems, all feasible. Masses are whole numbers, so each also serves the integer model.

type Random = () => number;

export interface Masses {
  supply: Float64Array;
  demand: Float64Array;
}

export interface DenseWorkload extends Masses {
  cost: Float64Array;
  congestion: number | Float64Array;
}

export interface OpeningWorkload extends DenseWorkload {
  openingCost: Float64Array;
}

export interface SparseWorkload extends DenseWorkload {
  routes: { from: Int32Array; to: Int32Array };
}

export interface PointWorkload extends Masses {
  points: { supply: Float64Array; demand: Float64Array; metric: "euclidean" | "squared-euclidean" };
  congestion: { perPlace: number | Float64Array };
}

const TOWN_SIDE = 100;

/** Uniform numbers in [0, 1). */
export function generator(seed: number): Random {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
}

export function filled(size: number, value: (k: number) => number): Float64Array {
  const values = new Float64Array(size);
  for (let k = 0; k < size; k++) values[k] = value(k);
  return values;
}

/** Entry k of a field that may be one number for all. */
export const entry = (field: number | Float64Array, k: number): number =>
  typeof field === "number" ? field : field[k];

export const sum = (values: Float64Array): number => values.reduce((total, x) => total + x, 0);

/** From a fifth of the mean to nine fifths: 20 to 180 people by default. */
const groupSizes = (n: number, random: Random, mean = 100): Float64Array =>
  filled(n, () => Math.round(mean / 5) + Math.floor(((8 * mean) / 5 + 1) * random()));
const placeWeights = (m: number, random: Random): Float64Array => filled(m, () => 0.2 + random());

/** Groups, and uneven capacities with the same total. */
function masses(n: number, m: number, random: Random, meanGroup?: number): Masses {
  const supply = groupSizes(n, random, meanGroup);
  const weights = placeWeights(m, random);
  const [total, weightSum] = [sum(supply), sum(weights)];
  const demand = weights.map((w) => Math.floor((w / weightSum) * total));
  const missing = total - sum(demand);
  for (let k = 0; k < missing; k++) demand[k % m]++;
  return { supply, demand };
}

/** Flat x, y pairs in a square town whose places crowd toward one corner, unless `crowding` is 1. */
function town(
  n: number,
  m: number,
  side: number,
  random: Random,
  crowding = 1.5,
): Record<"homes" | "places", Float64Array> {
  return { homes: filled(2 * n, () => side * random()), places: filled(2 * m, () => side * random() ** crowding) };
}

/** The side of a town as densely built as the 1000×1000 one. */
const grownSide = (n: number, m: number): number => TOWN_SIDE * Math.sqrt(Math.min(n, m) / 1000);

function distance(homes: Float64Array, i: number, places: Float64Array, j: number): number {
  return Math.sqrt((homes[2 * i] - places[2 * j]) ** 2 + (homes[2 * i + 1] - places[2 * j + 1]) ** 2);
}

const costs: Record<string, (n: number, m: number, random: Random) => Float64Array> = {
  random: (n, m, random) => filled(n * m, () => 1 + 99 * random()),
  town(n, m, random) {
    const { homes, places } = town(n, m, TOWN_SIDE, random);
    return filled(n * m, (k) => distance(homes, Math.floor(k / m), places, k % m));
  },
  /** Preference ranks 1 to 5: ties everywhere. */
  ranks: (n, m, random) => filled(n * m, () => 1 + Math.floor(5 * random())),
};

const congestions: Record<string, (level: number, size: number, random: Random) => number | Float64Array> = {
  same: (level) => level,
  varied: (level, size, random) => filled(size, () => level * 10 ** (random() - 0.5)),
  /** Eight decades, and one route in ten with no congestion at all. */
  wild: (level, size, random) => filled(size, () => (random() < 0.1 ? 0 : level * 10 ** (8 * random() - 4))),
};

interface Recipe {
  n: number;
  m: number;
  costKind: string;
  congestion: (size: number, random: Random) => number | Float64Array;
}

function parse(name: string, costKinds: string[]): Recipe {
  const [, costKind, congestionKind, level, n, m] = /^(\w+)\/(\w+)\/([\d.e+-]+)\/(\d+)x(\d+)$/.exec(name) ?? [];
  if (!costKinds.includes(costKind) || !Object.hasOwn(congestions, congestionKind)) {
    const form = `${costKinds.join("|")}/${Object.keys(congestions).join("|")}/LEVEL/ROWSxCOLUMNS`;
    throw new Error(`No workload is named "${name}": the form is ${form}.`);
  }
  const congestion: Recipe["congestion"] = (size, random) => congestions[congestionKind](Number(level), size, random);
  return { n: Number(n), m: Number(m), costKind, congestion };
}

/** Builds the problem for a name such as "town/varied/0.1/1000x1000": costs, congestion, its level, size. */
export function workload(name: string, seed = 1): DenseWorkload {
  const { n, m, costKind, congestion } = parse(name, Object.keys(costs));
  const random = generator(seed);
  return { ...masses(n, m, random), cost: costs[costKind](n, m, random), congestion: congestion(n * m, random) };
}

/** A dense workload whose routes cost a half to one and a half times `level` to open. */
export function openingWorkload(name: string, level: number, seed = 1, meanGroup?: number): OpeningWorkload {
  const { supply, demand, ...routes } = workload(name, seed);
  const random = generator(~seed);
  const openingCost = filled(routes.cost.length, () => level * (0.5 + random()));
  return { ...masses(supply.length, demand.length, generator(seed), meanGroup), ...routes, openingCost };
}

/** Groups of 2 to 18, few enough for a solver that needs one variable a person and route. */
export const smallOpeningWorkload = (name: string, seed = 1): OpeningWorkload => openingWorkload(name, 60, seed, 10);

/** A town as coordinates, such as "town/varied/0.1/1000000x1000"; "even" spreads its places. Congestion goes by place. */
export function pointWorkload(
  name: string,
  seed = 1,
  metric: PointWorkload["points"]["metric"] = "euclidean",
): PointWorkload {
  const { n, m, costKind, congestion } = parse(name, ["town", "even"]);
  const random = generator(seed);
  const sizes = masses(n, m, random);
  const { homes, places } = town(n, m, grownSide(n, m), random, costKind === "even" ? 1 : undefined);
  return {
    ...sizes,
    points: { supply: homes, demand: places, metric },
    congestion: { perPlace: congestion(m, random) },
  };
}

/** Route `degree * i + r` leads from group i to place `to[degree * i + r]`. */
interface Links {
  to: Int32Array;
  cost: Float64Array;
}

function randomLinks(n: number, m: number, degree: number, random: Random): Links {
  const deck = Int32Array.from({ length: m }, (_, j) => j);
  const to = new Int32Array(n * degree);
  for (let k = 0; k < to.length; k++) {
    const dealt = k % degree;
    const pick = dealt + Math.floor((m - dealt) * random());
    to[k] = deck[pick];
    deck[pick] = deck[dealt];
    deck[dealt] = to[k];
  }
  return { to, cost: costs.random(n, degree, random) };
}

function nearestLinks(n: number, m: number, degree: number, random: Random): Links {
  const side = grownSide(n, m);
  const { homes, places } = town(n, m, side, random);
  const cellsAcross = Math.ceil(Math.sqrt((8 * m) / degree));
  const cellOf = (x: number): number => Math.max(0, Math.min(cellsAcross - 1, Math.floor((x / side) * cellsAcross)));
  const cells = Array.from({ length: cellsAcross ** 2 }, (): number[] => []);
  for (let j = 0; j < m; j++) cells[cellOf(places[2 * j]) * cellsAcross + cellOf(places[2 * j + 1])].push(j);

  const near = new Int32Array(m);
  const nearDistance = new Float64Array(m);
  function collect(i: number, radius: number): number {
    let count = 0;
    for (let x = cellOf(homes[2 * i] - radius); x <= cellOf(homes[2 * i] + radius); x++) {
      for (let y = cellOf(homes[2 * i + 1] - radius); y <= cellOf(homes[2 * i + 1] + radius); y++) {
        for (const j of cells[x * cellsAcross + y]) {
          nearDistance[count] = distance(homes, i, places, j);
          if (nearDistance[count] <= radius) near[count++] = j;
        }
      }
    }
    return count;
  }

  const links = { to: new Int32Array(n * degree), cost: new Float64Array(n * degree) };
  for (let i = 0; i < n; i++) {
    let count = 0;
    for (let radius = side / cellsAcross; count < degree; radius *= 1.4) count = collect(i, radius);
    const farthest = nearDistance.slice(0, count).sort()[degree - 1];
    for (let r = 0, k = i * degree; k < (i + 1) * degree; r++) {
      if (nearDistance[r] > farthest) continue;
      links.to[k] = near[r];
      links.cost[k++] = nearDistance[r];
    }
  }
  return links;
}

/** The loads of one whole-number plan on the links, so that the problem is feasible. */
function reachableDemand(supply: Float64Array, m: number, to: Int32Array, random: Random): Float64Array {
  const degree = to.length / supply.length;
  const weights = placeWeights(m, random);
  const demand = new Float64Array(m);
  supply.forEach((size, i) => {
    const places = to.subarray(i * degree, (i + 1) * degree);
    const weightSum = places.reduce((total, j) => total + weights[j], 0);
    let due = random();
    let placed = 0;
    places.forEach((j, r) => {
      due += (size * weights[j]) / weightSum;
      const upToHere = r === degree - 1 ? size : Math.min(size, Math.floor(due));
      demand[j] += upToHere - placed;
      placed = upToHere;
    });
  });
  return demand;
}

/** A route list with `degree` routes a group: to its nearest places ("town/...") or to random ones ("random/..."). */
export function sparseWorkload(name: string, degree: number, seed = 1): SparseWorkload {
  const { n, m, costKind, congestion } = parse(name, ["town", "random"]);
  if (!(degree >= 1 && degree <= m)) throw new Error(`A group of ${name} has 1 to ${m} routes, not ${degree}.`);
  const random = generator(seed);
  const supply = groupSizes(n, random);
  const { to, cost } = (costKind === "town" ? nearestLinks : randomLinks)(n, m, degree, random);
  return {
    supply,
    demand: reachableDemand(supply, m, to, random),
    routes: { from: to.map((_, k) => Math.floor(k / degree)), to },
    cost,
    congestion: congestion(to.length, random),
  };
}
