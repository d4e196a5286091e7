import { RouteList } from "../routes/list";
import { Run } from "../run";
import { Annealing } from "./annealing";
import { Branching } from "./branching";
import { Frontier, Node } from "./frontier";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { Patterns } from "./patterns/bound";
import { Grid } from "./patterns/grid";
import { Relaxation } from "./relaxation";

/** A dive leaves the rest of its nodes waiting after this many dead ends. */
const DEAD_ENDS_PER_DIVE = 32;
/** A dive goes no deeper than these allow: they bound the call stack and the trail. */
const MAX_DEPTH = 2000;
const MAX_TRAIL_BYTES: usize = 1 << 26;
/** Without opening costs, a node this deep is rounded and repaired, which solves it. */
const ROUNDING_DEPTH = 5;
/** The envelopes get this much work, for each step of a pattern pass, to finish before patterns take over. */
const ENVELOPE_WORK = 1.5;
/** Passes go on while each closes this share of the gap, at a node; the root's are judged several at a time. */
const LEAST_GAIN = 0.02;
const LEAST_ROOT_GAIN = 0.01;
const ROOT_PASSES = 8;
const MAX_PASSES = 50;

/** Takes the waiting node with the lowest bound, and searches depth-first beneath it for a while. */
@final
export class Search {
  private frontier: Frontier;
  private branching: Branching;
  private patterns: Patterns | null = null;
  private patternsTried: bool = false;
  /** The bound of the node that the present dive began at. */
  private diveBound: f64 = Infinity;
  /** The least bound among nodes that could be neither cut off, split nor kept. */
  private abandoned: f64 = Infinity;
  private deadEndsLeft: i32 = 0;
  /** The network's work at which patterns take over, and at which annealing runs next. */
  private patternsDue: f64 = Infinity;
  private annealingDue: f64;

  constructor(
    private network: Network,
    private relaxation: Relaxation,
    private incumbent: Incumbent,
    private run: Run,
    private rootBound: f64,
  ) {
    this.annealingDue = network.hasOpeningCosts ? 0 : Infinity;
    this.frontier = new Frontier(run.treeMemory);
    this.branching = new Branching(network, relaxation, incumbent);
  }

  /** No plan costs less. */
  get bound(): f64 {
    const open = min(this.abandoned, min(this.diveBound, this.frontier.leastBound));
    return min(this.incumbent.cutoff, max(this.rootBound, open));
  }

  /** Between dives the network is at the root, where annealing runs and what is ruled out stays so. */
  explore(preview: RouteList | null): void {
    const network = this.network;
    const incumbent = this.incumbent;
    const grid = new Grid(network);
    const annealing = new Annealing(network, incumbent);
    let rootCutoff = Infinity;
    this.restart();
    while (this.relaxation.isOpen(max(this.rootBound, this.frontier.leastBound))) {
      if (network.work >= this.annealingDue) {
        if (this.proceed()) this.annealingDue = annealing.improve(this.patterns != null);
      } else if (preview) {
        this.relaxation.resume(preview);
        preview = null;
      } else if (incumbent.cutoff < rootCutoff) {
        rootCutoff = incumbent.cutoff;
        this.tightenRoot();
        if (network.hasOpeningCosts && !this.patternsTried)
          this.patternsDue = grid.fit() ? ENVELOPE_WORK * grid.steps : Infinity;
      } else if (network.work > this.patternsDue) {
        this.patternsDue = Infinity;
        this.usePatterns(grid);
      } else this.dive(this.frontier.pop());
    }
  }

  private usePatterns(grid: Grid): void {
    this.patternsTried = true;
    this.patterns = new Patterns(this.network, this.incumbent, grid);
    // Where steep congestion makes the grid too coarse, patterns can prove less than the envelopes have.
    const proved = this.bound;
    if (this.tightenRoot() < proved && !grid.exact) this.patterns = null;
    else this.restart();
    this.annealingDue = 0;
  }

  /** Leaves only the root waiting. What the tree has proved stays in its bound. */
  private restart(): void {
    const frontier = this.frontier;
    if (frontier.leastBound < Infinity) this.rootBound = this.bound;
    while (frontier.leastBound < Infinity) frontier.release(frontier.pop());
    frontier.push(frontier.create(null, null, 0, 0, min(f64.MAX_VALUE, this.rootBound)));
  }

  private proceed(): bool {
    return this.run.proceed(0, this.incumbent.cost, this.bound);
  }

  /** Returns the pattern bound. */
  private tightenRoot(): f64 {
    const patterns = this.patterns;
    let bound = -Infinity;
    while (patterns && this.relaxation.isOpen(this.rootBound) && this.proceed()) {
      const before = bound;
      bound = patterns.ascend(false, 0, ROOT_PASSES);
      this.rootBound = max(this.rootBound, bound);
      if (!(bound - before > LEAST_ROOT_GAIN * (this.incumbent.cutoff - bound))) break;
    }
    if (this.relaxation.isOpen(this.rootBound)) this.rootBound = max(this.rootBound, this.relaxation.tighten());
    return bound;
  }

  private dive(node: Node): void {
    const trail = this.network.trail;
    const checkpoint = trail.checkpoint();
    this.diveBound = node.bound;
    this.deadEndsLeft = DEAD_ENDS_PER_DIVE;
    let reachable: bool = true;
    for (let above: Node | null = node; above && reachable; above = above.parent) reachable = this.enter(above);
    if (reachable) this.visit(node, 0);
    this.frontier.release(node);
    this.diveBound = Infinity;
    trail.undo(checkpoint);
  }

  /** Applies a node's bounds. Returns false if they have been ruled out since it was made. */
  private enter(node: Node): bool {
    const route = node.route;
    if (!route) return true;
    const lower = max(node.lower, route.lower);
    const upper = min(node.upper, route.upper);
    const open = node.upper > 0;
    if (lower > upper || (route.opening > 0 && (open ? upper == 0 : route.open))) return false;
    this.network.restrict(route, lower, upper, open);
    return true;
  }

  /** Searches a node that has been entered. */
  private visit(node: Node, depth: i32): void {
    const network = this.network;
    const branching = this.branching;
    const relaxation = this.relaxation;
    const patterns = this.patterns;
    let byPatterns = -Infinity;
    let byEnvelopes = -Infinity;
    if (this.proceed()) {
      this.run.nodes++;
      if (patterns) byPatterns = patterns.ascend(true, LEAST_GAIN, MAX_PASSES);
      if (relaxation.isOpen(byPatterns)) byEnvelopes = patterns ? relaxation.solve() : relaxation.tighten();
    }
    let bound = max(node.bound, max(byPatterns, byEnvelopes));
    const mayBranch = relaxation.isOpen(bound) && !(network.isFractional && depth >= ROUNDING_DEPTH);
    const route = mayBranch ? branching.choose(bound, byPatterns > byEnvelopes) : null;
    if (!route) {
      if (network.isFractional && relaxation.isOpen(bound)) bound = max(bound, relaxation.roundAndRepair());
      this.abandoned = min(this.abandoned, bound);
      this.deadEndsLeft--;
      return;
    }

    const split = branching.split;
    const aboveFirst = branching.aboveFirst;
    const below = this.frontier.create(node, route, 0, split, branching.belowBound);
    const above = this.frontier.create(node, route, split + f64(network.whole), route.upper, branching.aboveBound);
    this.descend(aboveFirst ? above : below, depth + 1);
    this.descend(aboveFirst ? below : above, depth + 1);
  }

  /** Searches a child now, or leaves it waiting. With the tree's memory full, the dive goes on while it can. */
  private descend(child: Node, depth: i32): void {
    const frontier = this.frontier;
    const trail = this.network.trail;
    const patterns = this.patterns;
    const work = this.network.work;
    const spent = this.deadEndsLeft <= 0 || work > 2 * this.annealingDue;
    const blocked = depth > MAX_DEPTH || trail.size > MAX_TRAIL_BYTES || (patterns != null && !patterns.menus.hasRoom);
    if (!this.relaxation.isOpen(child.bound) || (blocked && frontier.isFull)) {
      this.abandoned = min(this.abandoned, child.bound);
    } else if (blocked || work > this.patternsDue || (spent && !frontier.isFull)) {
      frontier.push(child);
      return;
    } else {
      const checkpoint = trail.checkpoint();
      this.enter(child);
      this.visit(child, depth);
      trail.undo(checkpoint);
    }
    frontier.release(child);
  }
}
