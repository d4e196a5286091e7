import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Sum } from "../numeric/sum";
import { Flows } from "./flows";
import { Network } from "./network";

/** Routes are weighed this many at a time, so that their sums stay in the cache. */
const BLOCK = 1024;

/**
 * Each route's features, and the cost and congestion that weights on them give. Feature 0 is the user's `cost`; the
 * others below `costCount` add to it, and the rest add to congestion. All are 0 on a forbidden route.
 */
@final
export class Features {
  /** ∞ on a forbidden route. */
  cost: F64;
  congestion: F64;
  private values: F64;
  private block: F64 = F64.allocate(2 * BLOCK);
  private sum: Sum = new Sum();

  constructor(
    public network: Network,
    public costCount: i32,
    public count: i32,
  ) {
    this.cost = F64.allocate(network.count);
    this.congestion = F64.allocate(network.count);
    this.values = F64.allocate(count * network.count);
  }

  @inline of(feature: i32): F64 {
    return this.values.from(feature * this.network.count);
  }

  @inline allows(route: i32): bool {
    return this.cost[route] != Infinity;
  }

  /** Stores a field that is in the user's order; feature 0 must come first. Returns an entry that is unusable, or −1. */
  store(feature: i32, field: F64): i32 {
    const values = this.of(feature);
    for (let k = 0; k < this.network.count; k++) {
      const route = this.network.routeOf(k);
      if (feature == 0) this.cost[route] = field[k];
      const value = this.allows(route) ? field[k] : 0;
      if (!isFinite(value)) return k;
      values[route] = value;
    }
    return -1;
  }

  /** Sets the last feature to 1/(2μν). An empty group or place counts as one of average size. */
  storeInverseMasses(masses: Flows): void {
    const network = this.network;
    let total: f64 = 0;
    for (let i = 0; i < network.rows; i++) total += masses.supply[i];
    const values = this.of(this.count - 1);
    for (let route = 0; route < network.count; route++) {
      const supply = masses.supply[network.row[route]];
      const demand = masses.demand[network.column[route]];
      const product = (supply > 0 ? supply : total / network.rows) * (demand > 0 ? demand : total / network.columns);
      values[route] = this.allows(route) ? 0.5 / product : 0;
    }
  }

  /** Sets `cost` and `congestion`. */
  weigh(weights: F64): void {
    for (let start = 0; start < this.network.count; start += BLOCK) {
      const size = min(BLOCK, this.network.count - start);
      const cost = this.cost.from(start);
      const congestion = this.congestion.from(start);
      const added = this.combine(start, weights, 0, this.costCount, false, this.block);
      for (let k = 0; k < size; k++) cost[k] = select(Infinity, added[k], cost[k] == Infinity);
      this.combine(start, weights, this.costCount, this.count, false, added);
      for (let k = 0; k < size; k++) congestion[k] = Lanes.max(0, added[k]);
    }
  }

  /**
   * The route whose congestion under `weights` is the least share of that under `reference`, or −1 if none has any.
   * With `unsigned`, the reference weighs the features' magnitudes.
   */
  leastCongested(weights: F64, reference: F64, unsigned: bool): i32 {
    let least = Infinity;
    let found = -1;
    for (let start = 0; start < this.network.count; start += BLOCK) {
      const part = this.combine(start, weights, this.costCount, this.count, false, this.block);
      const whole = this.combine(start, reference, this.costCount, this.count, unsigned, this.block.from(BLOCK));
      for (let k = 0, size = min(BLOCK, this.network.count - start); k < size; k++) {
        if (!(whole[k] > 0 && part[k] < least * whole[k])) continue;
        least = part[k] / whole[k];
        found = start + k;
      }
    }
    return found;
  }

  /** Σxπ for each cost feature x, and Σzπ² for each congestion feature z. */
  moments(flows: Flows, sampled: bool, moments: F64): void {
    const sum = this.sum;
    for (let feature = 0; feature < this.count; feature++) {
      const values = this.of(feature);
      sum.clear();
      for (let k = 0; k < flows.count; k++) {
        const route = flows.route[k];
        const flow = flows.flow[k];
        const power = feature < this.costCount ? flow : sampled ? fairSquare(flow, flows.limit(route)) : flow * flow;
        sum.add(values[route] * power);
      }
      moments[feature] = sum.value;
    }
  }

  /** Fills `totals` with the weighted sum of features `first` to `end − 1`, for the block of routes at `start`. */
  private combine(start: i32, weights: F64, first: i32, end: i32, unsigned: bool, totals: F64): F64 {
    const size = min(BLOCK, this.network.count - start);
    const kept = i64x2.splat(unsigned ? i64.MAX_VALUE : -1);
    memory.fill(totals.address(0), 0, BLOCK << 3);
    for (let feature = first; feature < end; feature++) {
      const values = this.of(feature).from(start);
      const weight = weights.both(feature);
      for (let k = 0; k < size; k += 2)
        totals.setPair(k, f64x2.add(totals.pair(k), f64x2.mul(weight, v128.and(values.pair(k), kept))));
    }
    return totals;
  }
}

/** An unbiased estimate of (people × p)², from how many of those people took a route whose chance is p. */
function fairSquare(count: f64, people: f64): f64 {
  return people > 1 ? (count * (count - 1) * people) / (people - 1) : count;
}
