// Dual coordinate ascent in plain TypeScript: the yardstick for what WebAssembly and the better methods add.

import type { Plan, Progress } from "hqot";
import { type DenseWorkload, sum } from "../workloads.js";

export interface BaselineOptions {
  /** On the relative gap and the marginal error; default 1e-9. */
  tolerance?: number;
  /** In seconds. */
  timeLimit?: number;
  /** Called after each sweep. */
  onProgress?: (progress: Progress) => void;
}

interface PricedPlan {
  plan: Plan;
  objective: number;
  lowerBound: number;
  gap: number;
  marginalError: number;
}

export interface BaselineSolution extends PricedPlan {
  status: "optimal" | "time-limit";
  supplyPrices: Float64Array;
  demandPrices: Float64Array;
  /** Sweeps. */
  iterations: number;
  /** In seconds. */
  time: number;
}

/** The rows, or the columns: each has its own copy of the routes, so that both are read in memory order. */
class Side {
  readonly price: Float64Array;
  /** How far above its last price each line looks for routes. */
  private readonly margin: Float64Array;
  /** Of the line in hand: the price at which each nearby route starts to carry, and its flow per unit of price. */
  private readonly nearStart: Float64Array;
  private readonly nearRate: Float64Array;

  constructor(
    private readonly mass: Float64Array,
    private readonly cost: Float64Array,
    private readonly congestion: number | Float64Array,
  ) {
    this.price = new Float64Array(mass.length);
    this.margin = new Float64Array(mass.length);
    this.nearStart = new Float64Array(cost.length / mass.length);
    this.nearRate = new Float64Array(cost.length / mass.length);
  }

  /** Sets each price so that its line carries its mass. Returns Σ|marginal error| before the change. */
  sweep(otherPrice: Float64Array): number {
    const { mass, price, margin } = this;
    let error = 0;
    for (let line = 0; line < mass.length; line++) {
      const before = price[line];
      const ceiling = before + margin[line];
      const count = this.gather(line, otherPrice, ceiling);
      error += Math.abs(this.load(count, before) - mass[line]);
      let after = count > 0 ? this.root(count, mass[line]) : this.firstGuess(line, otherPrice);
      // A root on too few routes is too high, so all the routes that matter start below it.
      if (after > ceiling) {
        const wider = this.gather(line, otherPrice, after);
        if (wider > 0) after = this.root(wider, mass[line]);
      }
      price[line] = after;
      margin[line] = count > 0 ? 2 * Math.abs(after - before) : 0;
    }
    return error;
  }

  private rate(route: number): number {
    return 0.5 / (typeof this.congestion === "number" ? this.congestion : this.congestion[route]);
  }

  /** The one pass over a line's routes: keeps those that start below `ceiling`. */
  private gather(line: number, otherPrice: Float64Array, ceiling: number): number {
    const { cost, nearStart, nearRate } = this;
    const width = otherPrice.length;
    const first = line * width;
    let count = 0;
    for (let k = 0; k < width; k++) {
      const start = cost[first + k] - otherPrice[k];
      if (start < ceiling) {
        nearStart[count] = start;
        nearRate[count++] = this.rate(first + k);
      }
    }
    return count;
  }

  /** The lowest price at which a single route carries the whole line. */
  private firstGuess(line: number, otherPrice: Float64Array): number {
    const first = line * otherPrice.length;
    let best = Infinity;
    for (let k = 0; k < otherPrice.length; k++) {
      const start = this.cost[first + k] - otherPrice[k];
      if (start < best) best = Math.min(best, start + this.mass[line] / this.rate(first + k));
    }
    return best;
  }

  private load(count: number, price: number): number {
    const { nearStart, nearRate } = this;
    let load = 0;
    for (let k = 0; k < count; k++) if (nearStart[k] < price) load += (price - nearStart[k]) * nearRate[k];
    return load;
  }

  /** Newton's method from above on the convex, piecewise-linear load: each step drops routes, until none drops. */
  private root(count: number, mass: number): number {
    const { nearStart, nearRate } = this;
    for (let price = Infinity; ;) {
      let kept = 0;
      let slope = 0;
      let intercept = mass;
      for (let k = 0; k < count; k++) {
        if (nearStart[k] >= price) continue;
        slope += nearRate[k];
        intercept += nearRate[k] * nearStart[k];
        nearStart[kept] = nearStart[k];
        nearRate[kept++] = nearRate[k];
      }
      if (kept === 0 || (kept === count && price < Infinity)) return price;
      price = intercept / slope;
      count = kept;
    }
  }
}

function transposed(values: Float64Array, rows: number, columns: number): Float64Array {
  const BAND = 16;
  const result = new Float64Array(values.length);
  for (let top = 0; top < rows; top += BAND) {
    const bottom = Math.min(top + BAND, rows);
    for (let j = 0; j < columns; j++) for (let i = top; i < bottom; i++) result[j * rows + i] = values[i * columns + j];
  }
  return result;
}

/** The plan that the prices imply, with its cost and their bound. */
function planAt(problem: DenseWorkload, supplyPrices: Float64Array, demandPrices: Float64Array): PricedPlan {
  const { supply, demand, cost, congestion } = problem;
  const [rows, columns] = [supply.length, demand.length];
  const [from, to, flow]: number[][] = [[], [], []];
  const [unsent, unfilled] = [supply.slice(), demand.slice()];
  let objective = 0;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, k = i * columns; j < columns; j++, k++) {
      const gain = supplyPrices[i] + demandPrices[j] - cost[k];
      if (gain <= 0) continue;
      const a = typeof congestion === "number" ? congestion : congestion[k];
      const x = gain / (2 * a);
      from.push(i);
      to.push(j);
      flow.push(x);
      unsent[i] -= x;
      unfilled[j] -= x;
      objective += (cost[k] + a * x) * x;
    }
  }
  const shortfallValue =
    sum(unsent.map((x, i) => x * supplyPrices[i])) + sum(unfilled.map((x, j) => x * demandPrices[j]));
  return {
    plan: { rows, columns, from: Int32Array.from(from), to: Int32Array.from(to), flow: Float64Array.from(flow) },
    objective,
    lowerBound: objective + shortfallValue,
    gap: Math.abs(shortfallValue) / (Math.abs(objective) || 1),
    marginalError: (sum(unsent.map(Math.abs)) + sum(unfilled.map(Math.abs))) / sum(supply),
  };
}

/** Solves a feasible dense problem that has positive congestion on every route. */
export function coordinateAscent(problem: DenseWorkload, options: BaselineOptions = {}): BaselineSolution {
  const began = performance.now();
  const { tolerance = 1e-9, timeLimit = Infinity, onProgress } = options;
  const { supply, demand, cost, congestion } = problem;
  const uniform = typeof congestion === "number";
  if (uniform ? congestion <= 0 : congestion.includes(0)) {
    throw new RangeError("The baseline needs congestion above 0 on every route.");
  }
  const flip = (values: Float64Array): Float64Array => transposed(values, supply.length, demand.length);
  const rows = new Side(supply, cost, congestion);
  const columns = new Side(demand, flip(cost), uniform ? congestion : flip(congestion));
  const total = sum(supply);
  const elapsed = (): number => (performance.now() - began) / 1000;

  let checkBelow = tolerance;
  for (let iterations = 1; ; iterations++) {
    rows.sweep(columns.price);
    const marginalError = columns.sweep(rows.price) / total;
    onProgress?.({ iterations, time: elapsed(), marginalError });
    const late = elapsed() >= timeLimit;
    if (marginalError > checkBelow && !late) continue;

    const priced = planAt(problem, rows.price, columns.price);
    const miss = Math.max(priced.gap, priced.marginalError) / tolerance;
    if (miss <= 1 || late) {
      const status = miss <= 1 ? "optimal" : "time-limit";
      return { status, ...priced, supplyPrices: rows.price, demandPrices: columns.price, iterations, time: elapsed() };
    }
    // The gap falls in step with the marginal error, so skip the checks that would fail.
    checkBelow = marginalError / miss;
  }
}
