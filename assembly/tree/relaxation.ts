import { Run } from "../run";
import { PathAscent } from "./ascent";
import { Appraisal } from "./appraisal";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { fixByReducedCost, propagate } from "./tighten";

/** Steps shorten while they may be costing the bound more than this share of what it lacks to cut the node off. */
const SLACK_SHARE = 0.1;
/** Steps that have shrunk by a factor of 4 this often are below the rounding of any flow. */
const MAX_REFINEMENTS = 28;
/** The first steps are about this share of a route's capacity. */
const FIRST_STEP = 0.25;

/** Bounds the current node by the convex envelopes of its routes, and offers each plan that it meets. */
@final
export class Relaxation {
  private ascent: PathAscent;
  private appraisal: Appraisal;

  constructor(
    private network: Network,
    private incumbent: Incumbent,
    private run: Run,
    offset: f64,
    negligible: f64,
  ) {
    this.ascent = new PathAscent(network, negligible);
    this.appraisal = new Appraisal(network, offset);
  }

  /** Starts from no flow, at prices where none is wanted. Returns the bound of those, or of no prices if higher. */
  start(): f64 {
    const network = this.network;
    const potential = network.potential;
    let stride = Infinity;
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.congestion > 0 && route.capacity > 0) stride = min(stride, route.capacity / route.softness);
      network.restrict(route, 0, route.capacity, false);
    }
    const unpriced = this.appraisal.update();
    for (let line = 0; line < network.lines; line++) {
      network.dropClosed(line);
      let least = Infinity;
      for (let k = network.start[line]; k < network.end[line]; k++) {
        const route = network.incident[k];
        least = min(least, route.slope - network.priceOf(route));
      }
      if (least < Infinity) potential[line] = line < network.rows ? least : -least;
    }
    network.state.stride = stride < Infinity ? FIRST_STEP * stride : 1;
    for (let k = 0; k < network.count; k++) network.setFlow(network.route(k), 0);
    return max(unpriced, this.appraisal.update());
  }

  /** One ascent at the present precision. Returns the bound: ∞ if the node has no plan. */
  estimate(mayCoarsen: bool): f64 {
    const network = this.network;
    const balanced = this.ascent.balance(mayCoarsen);
    if (!balanced && !this.run.stopped) return Infinity;
    const bound = this.appraisal.update();
    network.work += network.lines;
    const isPlan = balanced && !network.isFractional;
    if (isPlan && this.appraisal.cost < this.incumbent.cost) {
      this.incumbent.adopt();
      network.work += network.count;
    }
    return bound;
  }

  /** Ascends until the node is cut off, or more precision would add little. */
  solve(): f64 {
    let bound = this.estimate(true);
    for (let round = 0; round < MAX_REFINEMENTS && this.isOpen(bound); round++) {
      if (this.appraisal.slack <= SLACK_SHARE * (this.incumbent.cutoff - bound) || !this.refine()) break;
      bound = max(bound, this.estimate(false));
    }
    return bound;
  }

  /** Solves, narrows the routes' bounds by what that shows, and solves again. */
  tighten(): f64 {
    const network = this.network;
    if (!propagate(network)) return Infinity;
    const bound = this.solve();
    if (!this.isOpen(bound)) return bound;
    if (!fixByReducedCost(network, this.incumbent.cutoff - this.appraisal.bound) || !propagate(network))
      return Infinity;
    return max(bound, this.solve());
  }

  /** Rounds the flows at their prices and repairs the marginals, which solves a node that has no opening costs. */
  roundAndRepair(): f64 {
    this.network.state.unit = 1;
    this.network.setStride(this.network.state.stride);
    return this.solveExactly();
  }

  /** Ascends as far as doubles allow. */
  solveExactly(): f64 {
    let bound = this.estimate(true);
    for (let round = 0; round < MAX_REFINEMENTS && bound < Infinity && this.refine(); round++) {
      bound = this.estimate(false);
    }
    return bound;
  }

  isOpen(bound: f64): bool {
    return bound < this.incumbent.cutoff && !this.run.stopped;
  }

  /** Shortens the steps, unless all are as short as they can be. */
  private refine(): bool {
    const network = this.network;
    if (this.run.stopped) return false;
    for (let row = 0; row < network.rows; row++) {
      for (let k = network.start[row]; k < network.end[row]; k++) {
        const route = network.incident[k];
        if (route.congestion == 0 || network.stepOf(route) <= network.state.unit + network.dust) continue;
        network.setStride(0.25 * network.state.stride);
        return true;
      }
    }
    return false;
  }
}
