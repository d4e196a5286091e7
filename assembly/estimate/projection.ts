import { LaplacianSolver } from "../algebra/laplacian";
import { Stars } from "../algebra/stars";
import { F64 } from "../memory/views";
import { Run } from "../run";
import { Features } from "./features";
import { Flows } from "./flows";

/** A flow below this share of what its route could carry is what an iteration left of 0. */
const NEGLIGIBLE_FLOW = 1e-7;
/** An uncongested route responds without limit. It is given this share of the usual congestion. */
const LEAST_CONGESTION = 1e-8;
/** Makes the Laplacian regular. What it leaves undone, the next pass does. */
const GROUNDING = 1e-10;
/** The imbalance to leave, relative to the effects. The products of effects err by its square. */
const FINE_IMBALANCE = 1e-9;
const ROUGH_IMBALANCE = 1e-3;
/** The imbalance that rounding leaves, relative to the effects as they were at first. */
const ROUNDING = 1e-14;
const MAX_PASSES = 8;

/**
 * The effect of each weight on the marginal cost of some routes. Prices absorb the part of an effect that is a row
 * term plus a column term; the rest, times the route's `response`, is how its flow moves.
 */
@final
export class Projection {
  flows: Flows;
  first: i32 = 0;
  end: i32 = 0;
  /** The flow that each route gains when its cost falls by 1 and prices stay. */
  response: F64 = F64.none();
  private effects: F64 = F64.none();
  private room: i32 = 0;
  private stars: Stars;
  private solver: LaplacianSolver;
  private ground: F64;
  private imbalance: F64;
  private price: F64;

  constructor(public features: Features) {
    const network = features.network;
    this.flows = new Flows(network);
    const stars = new Stars(network.rows, network.columns);
    this.stars = stars;
    this.solver = new LaplacianSolver(stars, new Run(0, Infinity, false));
    this.ground = F64.allocate(network.columns);
    this.imbalance = F64.allocate(network.columns);
    this.price = F64.allocate(network.columns);
  }

  @inline effect(feature: i32): F64 {
    return this.effects.from((feature - this.first) * this.flows.count);
  }

  /**
   * Takes the effects of features `first` to `end − 1`, where the one past the last feature is ln π. Flows respond in
   * proportion to their size, as they do under entropy.
   */
  load(flows: Flows, first: i32, end: i32): void {
    const features = this.features;
    const count = flows.count;
    this.flows = flows;
    this.first = first;
    this.end = end;
    const needed = (end - first + 1) * count;
    if (needed > this.room) {
      this.room = max(needed, this.room + (this.room >> 1));
      this.response = F64.allocate(this.room);
    }
    this.effects = this.response.from(count);
    this.response.copyFrom(flows.flow, count);
    for (let feature = first; feature < end; feature++) {
      const values = features.of(feature);
      const effect = this.effect(feature);
      if (feature < features.costCount) for (let k = 0; k < count; k++) effect[k] = values[flows.route[k]];
      else if (feature == features.count) for (let k = 0; k < count; k++) effect[k] = Math.log(flows.flow[k]);
      else for (let k = 0; k < count; k++) effect[k] = 2 * flows.flow[k] * values[flows.route[k]];
    }
  }

  /**
   * Sets the responses of a fitted plan, in which congestion or entropy adds about `level` to a marginal cost. An
   * empty route has none, or with `linked` just enough to tie the prices at its ends together.
   */
  respond(level: f64, linked: bool): void {
    const flows = this.flows;
    const features = this.features;
    for (let k = 0; k < flows.count; k++) {
      const limit = flows.limit(flows.route[k]);
      if (flows.flow[k] < NEGLIGIBLE_FLOW * limit) this.response[k] = linked ? (NEGLIGIBLE_FLOW * limit) / level : 0;
      else if (features.count > features.costCount)
        this.response[k] = 0.5 / max(features.congestion[flows.route[k]], (LEAST_CONGESTION * level) / limit);
    }
  }

  /** Removes from each effect what prices absorb: its weighted least-squares fit by row and column terms. */
  absorb(rough: bool): void {
    this.buildStars();
    const columns = this.stars.columns;
    for (let j = 0; j < columns; j++) this.ground[j] = GROUNDING * this.stars.diagonal[j];
    for (let feature = this.first; feature < this.end; feature++) {
      const effect = this.effect(feature);
      const rounding = ROUNDING * this.magnitude(effect);
      this.price.fill(columns, 0);
      for (let pass = 0; pass < MAX_PASSES; pass++) {
        this.imbalance.fill(columns, 0);
        for (let first = 0; first < this.flows.count;) first = this.balanceRow(effect, first);
        const goal = (rough ? ROUGH_IMBALANCE : FINE_IMBALANCE) * this.magnitude(effect) + rounding;
        let error: f64 = 0;
        for (let j = 0; j < columns; j++) error += abs(this.imbalance[j]);
        if (error <= goal) break;
        this.solver.solve(this.ground, this.imbalance, this.price, goal / 4);
      }
    }
  }

  /** Writes the matrix of Σ weight × effect × effect. */
  products(weight: F64, matrix: F64): void {
    const size = this.end - this.first;
    for (let p = 0; p < size; p++) {
      for (let q = 0; q <= p; q++) {
        const product = weightedDot(weight, this.effect(this.first + p), this.effect(this.first + q), this.flows.count);
        matrix[p * size + q] = product;
        matrix[q * size + p] = product;
      }
    }
  }

  private magnitude(effect: F64): f64 {
    const response = this.response;
    let total: f64 = 0;
    for (let k = 0, count = this.flows.count; k < count; k++) total += response[k] * abs(effect[k]);
    return total;
  }

  private buildStars(): void {
    const flows = this.flows;
    const stars = this.stars;
    stars.clear(flows.count);
    for (let k = 0; k < flows.count;) {
      let size = 0;
      for (const end = flows.endOfRow(k); k < end; k++) {
        stars.column[stars.entries + size] = flows.network.column[flows.route[k]];
        stars.weight[stars.entries + size] = this.response[k];
        size += i32(this.response[k] > 0);
      }
      stars.closeStar(size);
    }
  }

  /** Takes the columns' prices and then its own mean off a row, and adds what is left to `imbalance`. Returns its end. */
  private balanceRow(effect: F64, first: i32): i32 {
    const route = this.flows.route;
    const column = this.flows.network.column;
    const response = this.response;
    const imbalance = this.imbalance;
    const end = this.flows.endOfRow(first);
    let total: f64 = 0;
    let weighted: f64 = 0;
    for (let k = first; k < end; k++) {
      effect[k] = effect[k] - this.price[column[route[k]]];
      total += response[k];
      weighted += response[k] * effect[k];
    }
    const mean = total > 0 ? weighted / total : 0;
    for (let k = first; k < end; k++) {
      const j = column[route[k]];
      effect[k] = effect[k] - mean;
      imbalance[j] = imbalance[j] + response[k] * effect[k];
    }
    return end;
  }
}

function weightedDot(weight: F64, x: F64, y: F64, count: i32): f64 {
  let total: f64 = 0;
  for (let k = 0; k < count; k++) total += weight[k] * x[k] * y[k];
  return total;
}
