import { F64, I32 } from "../../memory/views";
import { Run } from "../../run";
import { Goal } from "../goal";
import { PlaceBound } from "./bound";
import { PlaceNode } from "./node";
import { Offers } from "./offers";

/** The places' intakes together may be off by about this share of the gap. */
const PRECISION = 0.02;
/** Steps aim no higher above the bound than this share of the costs. */
const FARTHEST_AIM = 0.1;
/** Nor lower than this share of the bound, or they would shrink with the gap and never close it. */
const NEAREST_AIM = 1e-4;
/** The stride grows with each good step, and shrinks after a few that fail. */
const FIRST_STRIDE = 0.1;
const SHORT_STRIDE = 0.05;
const MOST_STRIDE = 2.0;
const GROWTH = 2.0;
const SHRINKAGE = 0.7;
const ROOT_PATIENCE = 3;
const NODE_PATIENCE = 2;
/** The weight of a new gradient in the average. */
const LEAST_WEIGHT = 0.02;
const MOST_WEIGHT = 0.4;

/**
 * Raises a node's bound by moving the groups' prices, with the volume algorithm of Barahona and Anbil: each step
 * leaves the best prices so far along a running average of the gradients. The same average of the places' shares
 * shows which of them the bound is torn about.
 */
@final
export class PriceAscent {
  /** The best bound since `begin`; the node holds its prices. */
  bound: f64 = 0;
  share: F64;
  /** The places that were chosen at the best prices. */
  proposal: I32;
  /** How far a step goes, as a share of what would reach the aim if the bound were linear. */
  private stride: f64 = 0;
  private patience: i32 = 0;
  private failures: i32 = 0;
  private direction: F64;
  private trial: F64;
  /** A group's price moves in proportion to the share of it that is unsent. */
  private weight: F64;
  private ceiling: F64;
  private groups: i32;
  private places: i32;

  constructor(
    offers: Offers,
    private relaxation: PlaceBound,
    private goal: Goal,
    private run: Run,
    /** About the size of a plan's cost. */
    private scale: f64,
  ) {
    const loads = offers.groups;
    const groups = loads.side.count;
    const places = offers.places.side.count;
    this.groups = groups;
    this.places = places;
    this.share = F64.allocate(places);
    this.proposal = I32.allocate(places);
    this.direction = F64.allocate(groups);
    this.trial = F64.allocate(groups);
    this.weight = F64.allocate(groups);
    this.ceiling = F64.allocate(groups);
    for (let i = 0; i < groups; i++) {
      const mass = loads.side.mass[i] > 0 ? min(loads.side.mass[i], loads.most[i]) : loads.most[i];
      this.weight[i] = mass > 0 ? 1 / mass : 0;
      // A price at which a group would rather send nobody can only lose by rising.
      this.ceiling[i] = loads.least[i] < loads.most[i] ? loads.ceilingPrice(i) : Infinity;
    }
  }

  /** The selection must be prepared for the node. */
  begin(node: PlaceNode, isRoot: bool): void {
    const prices = node.prices;
    for (let i = 0; i < this.groups; i++) prices[i] = min(prices[i], this.ceiling[i]);
    this.bound = this.relaxation.evaluate(node, prices, this.precisionAt(node.bound));
    this.stride = FIRST_STRIDE;
    this.patience = isRoot ? ROOT_PATIENCE : NODE_PATIENCE;
    this.failures = 0;
    this.direction.copyFrom(this.relaxation.unsent, this.groups);
    this.share.copyFrom(this.relaxation.selection.share, this.places);
    this.proposal.copyFrom(this.relaxation.selection.chosen, this.places);
  }

  get hasSlowed(): bool {
    return this.stride < SHORT_STRIDE;
  }

  get isOpen(): bool {
    return this.bound < this.goal.cutoff && !this.run.stopped;
  }

  /** Takes some steps. Returns false once the node is cut off, or there is no way or time to go on. */
  proceed(node: PlaceNode, steps: i32): bool {
    for (let step = 0; step < steps; step++) {
      if (this.bound >= this.goal.cutoff || !this.run.hasTime() || !this.aim(node.prices)) return false;
      const bound = this.relaxation.evaluate(node, this.trial, this.precisionAt(this.bound));
      if (bound >= this.goal.cutoff) {
        this.bound = bound;
        return false;
      }
      const isAligned = this.average();
      if (bound > this.bound) {
        this.bound = bound;
        node.prices.copyFrom(this.trial, this.groups);
        this.proposal.copyFrom(this.relaxation.selection.chosen, this.places);
        this.failures = 0;
        if (isAligned) this.stride = min(MOST_STRIDE, GROWTH * this.stride);
      } else if (++this.failures >= this.patience) {
        this.failures = 0;
        this.stride *= SHRINKAGE;
      }
    }
    return true;
  }

  private gapAt(bound: f64): f64 {
    return min(this.goal.cutoff - bound, FARTHEST_AIM * max(abs(bound), this.scale));
  }

  private precisionAt(bound: f64): f64 {
    return (PRECISION * this.gapAt(bound)) / this.places;
  }

  /** Sets the trial prices. Returns false if no direction is left. */
  private aim(prices: F64): bool {
    const direction = this.direction;
    let norm: f64 = 0;
    for (let i = 0; i < this.groups; i++) {
      if (direction[i] < 0 || prices[i] < this.ceiling[i]) norm += direction[i] * direction[i] * this.weight[i];
    }
    const length = (this.stride * max(this.gapAt(this.bound), NEAREST_AIM * abs(this.bound))) / norm;
    if (!(length > 0 && length < Infinity)) return false;
    for (let i = 0; i < this.groups; i++) {
      this.trial[i] = min(this.ceiling[i], prices[i] + length * direction[i] * this.weight[i]);
    }
    return true;
  }

  /** Mixes in the last gradient, as far as shortens the direction. Returns whether the two agreed. */
  private average(): bool {
    const direction = this.direction;
    const gradient = this.relaxation.unsent;
    let old: f64 = 0;
    let across: f64 = 0;
    let fresh: f64 = 0;
    for (let i = 0; i < this.groups; i++) {
      // At its ceiling, a group is content to leave anyone unsent.
      if (gradient[i] > 0 && this.trial[i] >= this.ceiling[i] && direction[i] >= 0) gradient[i] = 0;
      const weighted = direction[i] * this.weight[i];
      old += weighted * direction[i];
      across += weighted * gradient[i];
      fresh += gradient[i] * gradient[i] * this.weight[i];
    }
    const shortest = (old - across) / (old - 2 * across + fresh);
    const part = shortest > LEAST_WEIGHT ? min(MOST_WEIGHT, shortest) : LEAST_WEIGHT;
    for (let i = 0; i < this.groups; i++) direction[i] = direction[i] + part * (gradient[i] - direction[i]);
    const share = this.relaxation.selection.share;
    for (let j = 0; j < this.places; j++) this.share[j] = this.share[j] + part * (share[j] - this.share[j]);
    return across > 0;
  }
}
