import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { Frontier } from "../frontier";
import { Annealing } from "./annealing";
import { Branching } from "./branching";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { RouteNode } from "./node";
import { Packing } from "./packing/packing";
import { Patterns } from "./patterns/bound";
import { Grid } from "./patterns/grid";
import { Relaxation } from "./relaxation";
import { Setting } from "./setting";

/** A dive leaves the rest of its nodes waiting after this many dead ends. */
const DEAD_ENDS_PER_DIVE = 32;
/** A dive goes no deeper than these allow: they bound the call stack and the trail. */
const MAX_DEPTH = 2000;
const MAX_TRAIL_BYTES: usize = 1 << 26;
/** Without rules, a node this deep is rounded and repaired, which solves it. */
const ROUNDING_DEPTH = 5;
/** The envelopes get this much work, for each step of a pattern pass, to finish before patterns take over. */
const ENVELOPE_WORK = 0.7;
/** Passes go on while each closes this share of the gap, at a node; the root's are judged several at a time. */
const LEAST_GAIN = 0.012;
const LEAST_ROOT_GAIN = 0.01;
const ROOT_PASSES = 6;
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
    private setting: Setting,
    private rootBound: f64,
  ) {
    this.annealingDue = network.hasRules && !network.hasMinimumFlows ? 0 : Infinity;
    this.frontier = new Frontier(offsetof<RouteNode>(), run.treeMemory - setting.memoryTaken);
    this.branching = new Branching(network, relaxation, incumbent);
    this.restart();
  }

  /** No plan costs less. */
  get bound(): f64 {
    const open = min(this.abandoned, min(this.diveBound, this.frontier.leastBound));
    return min(this.incumbent.cutoff, max(this.rootBound, open));
  }

  raiseRoot(bound: f64): void {
    // Rounding may deny a plan that is known to exist.
    if (bound < Infinity || !this.incumbent.hasPlan) this.rootBound = max(this.rootBound, bound);
  }

  /** Counts an iteration and reports progress. Returns false once a limit is hit. */
  proceed(): bool {
    const setting = this.setting;
    const bound = max(setting.provedBound, min(setting.boundElsewhere, this.bound));
    return this.run.proceed(0, min(setting.cost, this.incumbent.cost), bound);
  }

  /** Between dives the network is at the root, where plans are sought and what is ruled out stays so. */
  explore(preview: RouteList | null): void {
    const network = this.network;
    const incumbent = this.incumbent;
    const grid = new Grid(network);
    const annealing = new Annealing(network, incumbent);
    const packing: Packing | null = network.hasMinimumFlows ? new Packing(network, this.relaxation, incumbent) : null;
    let rootCutoff = NaN;
    let sought = false;
    this.restart();
    while (this.relaxation.isOpen(max(this.rootBound, this.frontier.leastBound))) {
      if (incumbent.cost < this.setting.goodEnough) break;
      if (sought && network.work > this.setting.workLimit) break;
      // Packing finds small gains for a long time, which must not keep the patterns waiting.
      const patternsFirst = packing != null && sought && network.work > this.patternsDue;
      if (network.work >= this.annealingDue && !patternsFirst) {
        if (this.proceed()) this.annealingDue = packing ? packing.improve() : annealing.improve(this.patterns);
        sought = true;
      } else if (preview) {
        this.relaxation.resume(preview);
        preview = null;
      } else if (incumbent.cutoff != rootCutoff) {
        rootCutoff = incumbent.cutoff;
        this.tightenRoot();
        // Packing starts from the root's flows.
        if (packing && !sought) this.annealingDue = 0;
        if (network.hasRules && !this.patternsTried)
          this.patternsDue = grid.fit() ? ENVELOPE_WORK * grid.steps : Infinity;
      } else if (network.work > this.patternsDue) {
        this.patternsDue = Infinity;
        this.usePatterns(grid);
      } else this.dive(this.next());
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
    while (frontier.leastBound < Infinity) this.next().release(frontier);
    frontier.push(RouteNode.create(frontier, null, null, min(f64.MAX_VALUE, this.rootBound)));
  }

  private next(): RouteNode {
    return changetype<RouteNode>(this.frontier.pop());
  }

  /** Returns the pattern bound. */
  private tightenRoot(): f64 {
    const patterns = this.patterns;
    let bound = -Infinity;
    while (patterns && this.relaxation.isOpen(this.rootBound) && this.proceed()) {
      const before = bound;
      bound = patterns.ascend(false, 0, ROOT_PASSES);
      this.rootBound = max(this.rootBound, bound);
      if (!(bound - before > LEAST_ROOT_GAIN * this.incumbent.gapFrom(bound))) break;
    }
    if (this.relaxation.isOpen(this.rootBound)) this.rootBound = max(this.rootBound, this.relaxation.tighten());
    return bound;
  }

  private dive(node: RouteNode): void {
    const trail = this.network.trail;
    const checkpoint = trail.checkpoint();
    this.diveBound = node.bound;
    this.deadEndsLeft = DEAD_ENDS_PER_DIVE;
    let reachable: bool = true;
    for (let above: RouteNode | null = node; above && reachable; above = above.parent) reachable = this.enter(above);
    if (reachable) this.visit(node, 0);
    node.release(this.frontier);
    this.diveBound = Infinity;
    trail.undo(checkpoint);
  }

  /** Applies a node's bounds. Returns false if they have been ruled out since it was made. */
  private enter(node: RouteNode): bool {
    const route = node.route;
    if (!route) return true;
    const lower = max(node.lower, route.lower);
    const upper = min(node.upper, route.upper);
    const open = node.upper > 0;
    if (lower > upper || (route.isOptional && (open ? upper == 0 : route.open))) return false;
    this.network.restrict(route, lower, upper, open);
    return true;
  }

  /** Searches a node that has been entered. */
  private visit(node: RouteNode, depth: i32): void {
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
    const route = mayBranch ? branching.choose(bound, byPatterns > byEnvelopes ? patterns : null) : null;
    if (!route) {
      if (network.isFractional && relaxation.isOpen(bound)) bound = max(bound, relaxation.roundAndRepair());
      this.abandoned = min(this.abandoned, bound);
      this.deadEndsLeft--;
      return;
    }

    const split = branching.split;
    const aboveFirst = branching.aboveFirst;
    const below = RouteNode.create(this.frontier, node, route, branching.belowBound).within(0, split);
    const above = RouteNode.create(this.frontier, node, route, branching.aboveBound);
    above.within(split + f64(network.whole), route.upper);
    this.descend(aboveFirst ? above : below, depth + 1);
    this.descend(aboveFirst ? below : above, depth + 1);
  }

  /** Searches a child now, or leaves it waiting. With the tree's memory full, the dive goes on while it can. */
  private descend(child: RouteNode, depth: i32): void {
    const frontier = this.frontier;
    const trail = this.network.trail;
    const patterns = this.patterns;
    const work = this.network.work;
    const spent = this.deadEndsLeft <= 0 || work > min(2 * this.annealingDue, this.setting.workLimit);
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
    child.release(frontier);
  }
}
