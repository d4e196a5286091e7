import { Lanes } from "../../numeric/lanes";
import { Flows } from "./flows";

/** A longer list is counted by a sample. */
const MOST_COUNTED = 4096;

/** How the plan is spread over the candidates, as of the last `take`. Slack says nothing of that, and is left out. */
@final
export class Census {
  /** How many routes carry flow, how many of those are not full, and how many of those are raised to the floor. */
  used: f64 = 0;
  free: f64 = 0;
  floored: f64 = 0;
  /** The share of the flow that answers to the prices. */
  freeShare: f64 = 1;
  /** The mean share of a free route's congestion that is its own, and not the floor's. */
  trueShare: f64 = 1;
  /** The mean gain of a free route. */
  depth: f64 = 0;
  /** The greatest weight of one. */
  heaviest: f64 = 0;

  constructor(private flows: Flows) {}

  take(): void {
    const core = this.flows.core;
    const list = this.flows.candidates.list;
    const weight = this.flows.weight;
    let used = 0;
    let free = 0;
    let floored = 0;
    let trueShares: f64 = 0;
    let weights: f64 = 0;
    let gains: f64 = 0;
    let freeFlow: f64 = 0;
    let heaviest: f64 = 0;
    const count = list.start[core.innerRows];
    const stride = 1 + count / MOST_COUNTED;
    let total = this.flows.held.total / stride;
    for (let k = 0; k < count; k += stride) {
      const amount = list.flow[k] * f64(list.column[k] < core.innerColumns);
      const isFree = i32(amount > 0) & i32(amount < list.capacityOf(k));
      const trueShare = 2 * weight[k] * list.congestion[k];
      used += i32(amount > 0);
      free += isFree;
      floored += isFree & i32(trueShare < 0.998);
      trueShares += isFree * trueShare;
      weights += isFree * weight[k];
      gains += (isFree * amount * amount) / weight[k];
      freeFlow += isFree * amount;
      total += amount;
      heaviest = Lanes.max(heaviest, isFree * weight[k]);
    }
    this.heaviest = heaviest;
    this.used = used * stride;
    this.free = free * stride;
    this.floored = floored * stride;
    this.trueShare = free > 0 ? trueShares / free : 0;
    // A row with one free route cannot change it.
    const split = min(1, (3 * max(this.free - core.innerRows, core.columns)) / core.rows);
    this.freeShare = freeFlow > 0 ? (split * freeFlow) / total : 1;
    // A few deep routes would swamp the mean by flow.
    this.depth = free > 0 ? min(gains / freeFlow, (2 * freeFlow) / weights) : 0;
  }
}
