// Point problems, and the same problems as matrices.
import { generator } from "../../bench/workloads.js";
import { sum } from "../support/problems.js";

export { generator };
export const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
export const ones = (count) => Array(count).fill(1);

const squaredDistance = (p, q) => sum(p.map((x, axis) => (x - q[axis]) ** 2));

/** The haversine formula, which is not the one that the solver uses. */
function kilometres(p, q) {
  const [lat1, lon1, lat2, lon2] = [...p, ...q].map((degrees) => (degrees * Math.PI) / 180);
  const haversine =
    Math.sin((lat2 - lat1) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin((lon2 - lon1) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

export const METRICS = {
  euclidean: (p, q) => Math.sqrt(squaredDistance(p, q)),
  "squared-euclidean": squaredDistance,
  "great-circle": kilometres,
  manhattan: (p, q) => sum(p.map((x, axis) => Math.abs(x - q[axis]))),
};

export function asMatrix({ points: { supply, demand, metric = "euclidean" }, ...rest }) {
  return { ...rest, cost: supply.map((home) => demand.map((place) => METRICS[metric](home, place))) };
}

/** Each makes a point of `axes` coordinates within ±80. */
export const LAYOUTS = {
  scattered: (random, axes) => times(axes, () => 160 * random() - 80),
  repeated: (random, axes) => times(axes, () => Math.floor(3 * random())),
  clustered(random, axes) {
    const cluster = Math.floor(4 * random());
    return times(axes, (axis) => 70 * Math.sin(cluster + 5 * axis * cluster) + 1e-3 * random());
  },
  "with outliers": (random, axes) => times(axes, () => (random() < 0.01 / axes ? 80 : 1e-3) * random()),
  "on two roads"(random, axes) {
    const [along, road] = [50 * random(), Math.round(random())];
    return times(axes, (axis) => along * Math.cos(axis + 2 * road));
  },
};

/** Whole masses with equal totals, a few of them 0. */
export function masses(random, n, m) {
  const supply = times(n, () => Math.floor(6 * random()));
  const demand = times(m, () => 0);
  for (let left = sum(supply); left > 0; left--) demand[Math.floor(m * random() ** 2)]++;
  return { supply, demand };
}

export function cloud({ metric, layout = "scattered", axes = 2, n = 150, m = 140, seed = 1 }) {
  const random = generator(seed);
  const [supply, demand] = [n, m].map((count) => times(count, () => LAYOUTS[layout](random, axes)));
  return { ...masses(random, n, m), points: { supply, demand, metric } };
}
