// A plan in people and trips. A trip is the cost of a route for one person.
import type { Plan, Problem } from "../index.js";
import { routeValues, sum } from "./costs.js";
import { roundUp } from "./format.js";

/** Below this share of its group, a flow is no one's trip. An entropic plan puts a trace on every route. */
const TRACE = { entropic: 1e-3, other: 1e-9 };
const MOST_BINS = 24;

export class Trips {
  /** For each route of the plan, the trip, and the trip with the route's congestion. */
  readonly lengths: Float64Array;
  readonly felt: Float64Array;
  readonly people: number;
  /** The lengths of the routes that carry more than a trace, in rising order. */
  private readonly sorted: Float64Array;
  private readonly isTravelled: (route: number) => boolean;

  constructor(
    problem: Problem,
    readonly plan: Plan,
  ) {
    const { from, to, flow } = plan;
    const { cost, congestion } = routeValues(problem, { plan });
    this.lengths = flow.map((_, k) => cost(from[k], to[k]));
    this.felt = flow.map((amount, k) => this.lengths[k] + congestion(from[k], to[k]) * amount);
    this.people = sum(flow);
    const trace = problem.entropy === undefined ? TRACE.other : TRACE.entropic;
    const busiest = new Float64Array(plan.rows);
    flow.forEach((amount, k) => (busiest[from[k]] = Math.max(busiest[from[k]], amount)));
    this.isTravelled = (k) => flow[k] >= Math.min(1, trace * busiest[from[k]]);
    this.sorted = this.lengths.filter((_, k) => this.isTravelled(k)).sort();
  }

  /** Undefined where nobody travels, as are the measures below. */
  get shortest(): number | undefined {
    return this.sorted[0];
  }

  get longest(): number | undefined {
    return this.sorted.at(-1);
  }

  mean(values = this.lengths): number | undefined {
    if (!this.people) return undefined;
    return this.plan.flow.reduce((total, amount, k) => total + amount * values[k], 0) / this.people;
  }

  peopleWithin(limit: number): number {
    const { lengths } = this;
    const { flow } = this.plan;
    let people = 0;
    for (let k = 0; k < flow.length; k++) if (lengths[k] <= limit) people += flow[k];
    return people;
  }

  /** The shortest trip that this share of the travellers do not exceed. */
  quantile(share: number): number | undefined {
    let [low, high] = [0, this.sorted.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.peopleWithin(this.sorted[middle]) >= (share - 1e-9) * this.people) high = middle;
      else low = middle + 1;
    }
    return this.sorted[low];
  }

  /** For each group, its longest route's index in the plan, or −1. */
  furthestRoutes(): Int32Array {
    const furthest = new Int32Array(this.plan.rows).fill(-1);
    this.plan.from.forEach((i, k) => {
      if (this.isTravelled(k) && (furthest[i] < 0 || this.lengths[k] > this.lengths[furthest[i]])) furthest[i] = k;
    });
    return furthest;
  }

  /** For each group, the mean over its travellers; NaN if it has none. */
  groupMeans(values = this.lengths): Float64Array {
    const { rows, from, flow } = this.plan;
    const [totals, sent] = [new Float64Array(rows), new Float64Array(rows)];
    flow.forEach((amount, k) => {
      totals[from[k]] += amount * values[k];
      sent[from[k]] += amount;
    });
    return totals.map((total, i) => total / sent[i]);
  }
}

/** A round limit that most trips are within. */
export function usualLimit(trips: Trips): number {
  const typical = [trips.quantile(0.75), trips.mean()].find((length = 0) => length > 0);
  if (!typical) return 0;
  if (roundUp(typical) < trips.longest!) return roundUp(typical);
  // A limit that everyone is within says little, so one with any first digit is tried.
  const exponent = Math.floor(Math.log10(typical));
  return Number(`${Math.ceil(typical / 10 ** exponent)}e${exponent}`);
}

/** The people whose trip is above `start + k × step`, and at most one step more. The first bin includes `start`. */
export interface Histogram {
  start: number;
  step: number;
  plan: number[];
  today?: number[];
  within: number;
}

export function histogramOf(plan: Trips, today: Trips | undefined, within: number): Histogram {
  const least = Math.min(0, plan.shortest ?? 0, today?.shortest ?? 0);
  const most = Math.max(0, plan.longest ?? 0, today?.longest ?? 0);
  const step = roundUp((most - least) / MOST_BINS || 1);
  const start = Math.floor(least / step) * step;
  const bins = Math.max(1, Math.ceil((most - start) / step - 1e-9));
  const countsOf = (trips: Trips): number[] => {
    const counts = new Array<number>(bins).fill(0);
    trips.lengths.forEach((length, k) => {
      counts[Math.max(0, Math.min(bins - 1, Math.ceil((length - start) / step - 1e-9) - 1))] += trips.plan.flow[k];
    });
    return counts;
  };
  return { start, step, plan: countsOf(plan), today: today && countsOf(today), within };
}
