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
/** Passes go on while each closes this share of the gap, at a node; the root's are judged eight at a time. */
const LEAST_GAIN = 0.02;
const LEAST_ROOT_GAIN = 0.01;
const MAX_PASSES = 50;

/** Takes the waiting node with the lowest bound, and searches depth-first beneath it for a while. */
@final
export class Search {
  private frontier: Frontier;
  private branching: Branching;
  private patterns: Patterns | null = null;
  /** The bound of the node that the present dive began at. */
  private diveBound: f64 = Infinity;
  /** The least bound among nodes that could be neither cut off, split nor kept. */
  private abandoned: f64 = Infinity;
  private deadEndsLeft: i32 = 0;

  constructor(
    private network: Network,
    private relaxation: Relaxation,
    private incumbent: Incumbent,
    private run: Run,
    private rootBound: f64,
  ) {
    this.frontier = new Frontier(run.treeMemory);
    this.branching = new Branching(network, relaxation, incumbent);
  }

  /** No plan costs less. */
  get bound(): f64 {
    const open = min(this.abandoned, min(this.diveBound, this.frontier.leastBound));
    return min(this.incumbent.cutoff, max(this.rootBound, open));
  }

  /** Between dives the network is at the root, where annealing runs and what is ruled out stays so. */
  explore(): void {
    const network = this.network;
    const incumbent = this.incumbent;
    const grid = new Grid(network);
    const annealing = new Annealing(network, incumbent);
    const opening = network.hasOpeningCosts;
    let rootCutoff = Infinity;
    let patternsDue = Infinity;
    this.restart();
    while (this.relaxation.isOpen(max(this.rootBound, this.frontier.leastBound))) {
      if (opening && network.work >= annealing.due) {
        if (this.proceed()) annealing.improve(this.patterns != null);
      } else if (incumbent.cutoff < rootCutoff) {
        rootCutoff = incumbent.cutoff;
        this.tightenRoot();
        if (opening && !this.patterns) patternsDue = grid.fit() ? ENVELOPE_WORK * grid.steps : Infinity;
      } else if (network.work > patternsDue) {
        patternsDue = Infinity;
        this.patterns = new Patterns(network, incumbent, grid);
        this.tightenRoot();
        this.restart();
        annealing.due = 0;
      } else this.dive(this.frontier.pop());
    }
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

  private tightenRoot(): void {
    const patterns = this.patterns;
    while (patterns && this.relaxation.isOpen(this.rootBound) && this.proceed()) {
      const before = this.rootBound;
      this.rootBound = max(before, patterns.ascend(false, 0, 8));
      if (!(this.rootBound - before > LEAST_ROOT_GAIN * (this.incumbent.cutoff - this.rootBound))) break;
    }
    if (this.relaxation.isOpen(this.rootBound)) this.rootBound = max(this.rootBound, this.relaxation.tighten());
  }

  private dive(node: Node): void {
    const trail = this.network.trail;
    const checkpoint = trail.checkpoint();
    this.diveBound = node.bound;
    this.deadEndsLeft = DEAD_ENDS_PER_DIVE;
    let reachable = true;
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
    let bound = node.bound;
    if (this.proceed()) {
      this.run.nodes++;
      if (patterns) bound = max(bound, patterns.ascend(true, LEAST_GAIN, MAX_PASSES));
      if (relaxation.isOpen(bound)) bound = max(bound, patterns ? relaxation.solve() : relaxation.tighten());
    }
    const mayBranch = relaxation.isOpen(bound) && !(network.isFractional && depth >= ROUNDING_DEPTH);
    const route = mayBranch ? branching.choose(bound, patterns != null) : null;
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
    const blocked = depth > MAX_DEPTH || trail.size > MAX_TRAIL_BYTES || (patterns != null && !patterns.menus.hasRoom);
    if (!this.relaxation.isOpen(child.bound) || (blocked && frontier.isFull)) {
      this.abandoned = min(this.abandoned, child.bound);
    } else if (blocked || (this.deadEndsLeft <= 0 && !frontier.isFull)) {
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
