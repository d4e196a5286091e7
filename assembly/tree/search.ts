import { Run } from "../run";
import { Branching } from "./branching";
import { Frontier, Node } from "./frontier";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { Relaxation } from "./relaxation";

/** A dive leaves the rest of its nodes waiting after this many dead ends. */
const DEAD_ENDS_PER_DIVE = 32;
/** A dive goes no deeper than these allow: they bound the call stack and the trail. */
const MAX_DEPTH = 2000;
const MAX_TRAIL_BYTES: usize = 1 << 26;

/** Takes the waiting node with the lowest bound, and searches depth-first beneath it for a while. */
@final
export class Search {
  private frontier: Frontier;
  private branching: Branching;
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
  ) {
    this.frontier = new Frontier(run.treeMemory);
    this.branching = new Branching(network, relaxation, incumbent);
  }

  /** No plan costs less. */
  get bound(): f64 {
    return min(min(this.incumbent.cutoff, this.abandoned), min(this.diveBound, this.frontier.leastBound));
  }

  explore(rootBound: f64): void {
    const frontier = this.frontier;
    const trail = this.network.trail;
    let rootCutoff = Infinity;
    frontier.push(frontier.create(null, null, 0, 0, rootBound));
    while (this.relaxation.isOpen(frontier.leastBound)) {
      if (this.incumbent.cutoff < rootCutoff) {
        // What a better plan rules out at the root is ruled out for good.
        rootCutoff = this.incumbent.cutoff;
        if (this.relaxation.tighten() >= this.incumbent.cutoff) {
          while (frontier.leastBound < Infinity) frontier.pop();
          return;
        }
      }
      const node = frontier.pop();
      const checkpoint = trail.checkpoint();
      this.diveBound = node.bound;
      this.deadEndsLeft = DEAD_ENDS_PER_DIVE;
      let reachable = true;
      for (let above: Node | null = node; above && reachable; above = above.parent) reachable = this.enter(above);
      if (reachable) this.visit(node, 0);
      frontier.release(node);
      this.diveBound = Infinity;
      trail.undo(checkpoint);
    }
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

  /** Searches a node that has been entered, and returns its own bound. */
  private visit(node: Node, depth: i32): f64 {
    const branching = this.branching;
    const relaxation = this.relaxation;
    const trail = this.network.trail;
    let bound = node.bound;
    if (this.run.proceed(0, this.incumbent.cost, this.bound)) {
      this.run.nodes++;
      bound = max(bound, relaxation.tighten());
    }
    const route = relaxation.isOpen(bound) ? branching.choose(bound) : null;
    if (!route) {
      if (bound < this.incumbent.cutoff) this.abandoned = min(this.abandoned, bound);
      this.deadEndsLeft--;
      return bound;
    }

    const share = branching.shareOf(route);
    const aboveFirst = branching.aboveFirst;
    const below = this.frontier.create(node, route, 0, 0, branching.belowBound);
    const above = this.frontier.create(node, route, f64(this.network.whole), route.upper, branching.aboveBound);
    for (let turn = 0; turn < 2; turn++) {
      const child = (turn == 0) == aboveFirst ? above : below;
      if (child.bound < this.incumbent.cutoff) {
        const tooDeep = depth >= MAX_DEPTH || trail.size > MAX_TRAIL_BYTES;
        if (this.run.stopped || (tooDeep && this.frontier.isFull)) this.abandoned = min(this.abandoned, child.bound);
        else if (tooDeep || (this.deadEndsLeft <= 0 && !this.frontier.isFull)) {
          this.frontier.push(child);
          continue;
        } else {
          const checkpoint = trail.checkpoint();
          this.enter(child);
          const reached = this.visit(child, depth + 1);
          branching.record(route, child == above, share, max(0, min(reached, this.incumbent.cutoff) - bound));
          trail.undo(checkpoint);
        }
      }
      this.frontier.release(child);
    }
    return bound;
  }
}
