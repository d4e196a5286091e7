import { F64 } from "../../memory/views";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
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
  ) {
    this.ascent = new PathAscent(network);
    this.appraisal = new Appraisal(network, offset);
  }

  /** Starts at prices where no flow is wanted. Returns the bound of those, or of no prices if that is higher. */
  start(): f64 {
    const network = this.network;
    network.state.stride = 1;
    network.reset();
    const unpriced = this.appraisal.update();
    let stride = Infinity;
    const potential = network.potential;
    potential.fill(network.lines, Infinity);
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.upper == 0) continue;
      if (route.congestion > 0) stride = min(stride, route.upper / route.softness);
      potential[route.row] = min(potential[route.row], route.slope);
    }
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.upper > 0) potential[route.column] = min(potential[route.column], route.slope - potential[route.row]);
    }
    for (let line = 0; line < network.lines; line++) {
      potential[line] = potential[line] == Infinity ? 0 : line < network.rows ? potential[line] : -potential[line];
    }
    network.setStride(stride < Infinity ? FIRST_STEP * stride : 1);
    return max(unpriced, this.appraisal.update());
  }

  /** Whether the network's flows obey every rule. */
  holdsPlan(): bool {
    const network = this.network;
    let missed: f64 = 0;
    for (let line = 0; line < network.lines; line++) missed += abs(network.excess[line]);
    for (let k = 0; k < network.count; k++) {
      const route = network.route(k);
      if (route.fallsShort(network.dust) || route.flow > route.capacity + network.rounding) return false;
    }
    return missed <= 2 * network.rounding;
  }

  /** Offers the best plan that uses the list's routes and no other optional ones, if there is one. Then starts anew. */
  solveOnRoutesOf(flows: RouteList): void {
    const network = this.network;
    const used = F64.filled(network.count, 0);
    network.load(flows, used);
    for (let k = 0; k < network.count; k++) used[k] = network.route(k).upper;
    network.keepUsed(used);
    this.solve();
    this.start();
  }

  /** Offers a plan found at the network's prices, and returns the bound of those. */
  offer(flows: RouteList): f64 {
    const network = this.network;
    network.load(flows, this.incumbent.flow);
    this.appraisal.update();
    if (!network.isFractional && this.appraisal.cost < this.incumbent.cost) this.incumbent.adopt();
    network.reset();
    return this.appraisal.update();
  }

  /** Ascends on the few routes of flows that are nearly right, which leaves little to do on all routes. */
  resume(flows: RouteList): void {
    const network = this.network;
    network.state.stride *= network.hasRules ? 16 : 0.001;
    network.load(flows, this.incumbent.flow);
    network.keepLoaded();
    this.solve();
    network.reset();
  }

  /** One ascent at the present precision. Returns the bound: ∞ if the node has no plan. */
  estimate(mayCoarsen: bool): f64 {
    const network = this.network;
    const balanced = this.ascent.balance(mayCoarsen);
    if (!balanced && !this.run.stopped) return Infinity;
    network.centrePrices();
    const bound = this.appraisal.update();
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
      if (this.appraisal.slack <= SLACK_SHARE * this.incumbent.gapFrom(bound)) break;
      if (!this.refine()) {
        // The slack is then rounding in the prices, which one more ascent removes.
        this.network.setStride(this.network.state.stride);
        round = MAX_REFINEMENTS;
      }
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
