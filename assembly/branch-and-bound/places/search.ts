import { F64 } from "../../memory/views";
import { Model } from "../../problem/model";
import { Run } from "../../run";
import { Frontier } from "../frontier";
import { Allocation } from "./allocation";
import { PriceAscent } from "./ascent";
import { BestPlan } from "./best-plan";
import { PlaceBound } from "./bound";
import { PlaceBranching } from "./branching";
import { Decision, PlaceNode } from "./node";
import { Offers } from "./offers";
import { Proposals } from "./proposals";

/** With `treeMemory` full, a depth-first search may take this many bytes more. */
const MAX_STACK_BYTES = 1e8;
/** The first search of a leaf's routes gets this much work, and each later one this many times more. */
const FIRST_LEAF_WORK = 1e6;
const LEAF_WORK_GROWTH = 4;
/** Once there is a plan, one in this many waiting nodes is followed down to a dead end. */
const NODES_PER_DIVE = 64;
/** A node's ascent goes in rounds of steps, and ends once a round closes less than this share of the gap. */
const ROOT_STEPS = 40;
const ROOT_ROUNDS = 50;
const LEAST_ROOT_GAIN = 0.01;
const NODE_STEPS = 10;
const NODE_ROUNDS = 3;
const LEAST_NODE_GAIN = 0.1;

/** Decides which places open. It takes the waiting node with the lowest bound, and dives from some. */
@final
export class PlaceSearch {
  private frontier: Frontier;
  private nodeBytes: usize;
  /** With `treeMemory` full: the nodes to search next, last first. */
  private stack: PlaceNode | null = null;
  /** The bound of the node that the present dive began at. */
  private diveBound: f64 = Infinity;
  /** The least bound among nodes that could be neither cut off, split nor kept. */
  private abandoned: f64 = Infinity;
  private relaxation: PlaceBound;
  private ascent: PriceAscent;
  private branching: PlaceBranching;
  private proposals: Proposals;
  private places: i32;
  private visits: i32 = 0;

  constructor(
    private offers: Offers,
    private allocation: Allocation,
    private best: BestPlan,
    private run: Run,
    model: Model,
    scale: f64,
  ) {
    const places = offers.places.side.count;
    const nodeBytes = PlaceNode.bytes(offers.groups.side.count, places);
    const relaxation = new PlaceBound(offers, best, model.fixedCost, model.maxOpenPlaces);
    const ascent = new PriceAscent(offers, relaxation, best, run, scale);
    this.places = places;
    this.nodeBytes = nodeBytes;
    this.relaxation = relaxation;
    this.ascent = ascent;
    this.frontier = new Frontier(nodeBytes, run.treeMemory);
    this.branching = new PlaceBranching(places);
    this.proposals = new Proposals(offers, relaxation, ascent, allocation, best, nodeBytes);
  }

  /** No plan costs less. */
  get bound(): f64 {
    return min(this.best.cutoff, min(this.abandoned, min(this.diveBound, this.frontier.leastBound)));
  }

  explore(prices: F64, bound: f64): void {
    this.frontier.push(this.createRoot(prices, bound));
    for (let dives = 0; this.frontier.leastBound < this.best.cutoff && !this.run.stopped; dives++) {
      this.diveBound = this.frontier.leastBound;
      let node: PlaceNode | null = changetype<PlaceNode>(this.frontier.pop());
      const isDeep = !this.best.hasPlan || dives % NODES_PER_DIVE == 0;
      while (node) {
        node = this.visit(node);
        if (node && !isDeep && !this.frontier.isFull) {
          this.frontier.push(node);
          node = null;
        }
        if (!node && (node = this.stack)) this.stack = changetype<PlaceNode | null>(node.left);
      }
      this.diveBound = Infinity;
    }
  }

  private createRoot(prices: F64, bound: f64): PlaceNode {
    const offers = this.offers;
    const root = changetype<PlaceNode>(this.frontier.create());
    root.bound = bound;
    root.workLimit = FIRST_LEAF_WORK;
    root.branched = -1;
    root.groups = offers.groups.side.count;
    root.prices.copyFrom(prices, root.groups);
    for (let j = 0; j < this.places; j++) {
      const decision = offers.isUsable(j) ? Decision.Undecided : Decision.Closed;
      root.decisions[j] = offers.places.side.mayClose(j) ? decision : Decision.Open;
    }
    return root;
  }

  private proceed(): bool {
    return this.run.proceed(0, this.best.cost, this.bound);
  }

  /** Returns the child to search next, if the node has any. */
  private visit(node: PlaceNode): PlaceNode | null {
    const selection = this.relaxation.selection;
    if (node.bound < this.best.cutoff && this.proceed()) {
      this.run.nodes++;
      if (!this.prepare(node)) node.bound = Infinity;
      else if (selection.count > 0) this.tighten(node);
    }
    if (node.bound >= this.best.cutoff || this.run.stopped) return this.drop(node);
    if (selection.count == 0) return this.solveLeaf(node);
    if (this.frontier.spareBytes < -MAX_STACK_BYTES) return this.drop(node);

    const other = changetype<PlaceNode>(this.frontier.create());
    memory.copy(changetype<usize>(other), changetype<usize>(node), this.nodeBytes);
    this.branching.split(node, other, this.ascent.share);
    if (!this.frontier.isFull) this.frontier.push(other);
    else {
      other.left = this.stack;
      this.stack = other;
    }
    return node;
  }

  private drop(node: PlaceNode): PlaceNode | null {
    this.abandoned = min(this.abandoned, node.bound);
    this.frontier.discard(node);
    return null;
  }

  /** Opens the places that nothing speaks against. Returns false if the node allows no choice of places. */
  private prepare(node: PlaceNode): bool {
    const selection = this.relaxation.selection;
    const loads = this.offers.places;
    if (!selection.prepare(node)) return false;
    if (!selection.hasRoomForAll) return true;
    for (let k = 0; k < selection.count; k++) {
      const j = selection.place[k];
      if (loads.side.openingCost[j] == 0 && loads.least[j] == 0) node.decisions[j] = Decision.Open;
    }
    return selection.prepare(node);
  }

  /** Raises the node's bound for as long as that pays, and tries the places that it favours. */
  private tighten(node: PlaceNode): void {
    const ascent = this.ascent;
    const best = this.best;
    const isRoot = this.visits++ == 0;
    const inherited = node.bound;
    ascent.begin(node, isRoot);
    for (let round = 0, rounds = isRoot ? ROOT_ROUNDS : NODE_ROUNDS; round < rounds; round++) {
      const before = ascent.bound;
      const goesOn = ascent.proceed(node, isRoot ? ROOT_STEPS : NODE_STEPS);
      node.bound = max(node.bound, ascent.bound);
      if (!goesOn || this.relaxation.selection.count == 0) break;
      if (isRoot) {
        this.diveBound = node.bound;
        if (!this.proceed()) break;
        this.propose(node);
      }
      const gap = min(best.cutoff - ascent.bound, abs(ascent.bound));
      if (round > 0 && ascent.hasSlowed && ascent.bound - before < gap * (isRoot ? LEAST_ROOT_GAIN : LEAST_NODE_GAIN))
        break;
    }
    this.branching.learn(node, min(node.bound, best.cutoff) - inherited);
    if (node.bound >= best.cutoff || this.relaxation.selection.count == 0) return;
    if (isRoot) this.offers.arrange(node.prices);
    this.propose(node);
    this.proposals.dive(node);
  }

  private propose(node: PlaceNode): void {
    this.brief(this.bound, 0);
    this.proposals.attempt(node, !this.best.hasPlan);
  }

  /** With every place decided, what is left is convex, or a search of routes that may take several visits. */
  private solveLeaf(node: PlaceNode): PlaceNode | null {
    const isAlone = this.frontier.leastBound >= this.best.cutoff && !this.stack;
    const elsewhere = this.stack ? this.bound : min(this.abandoned, this.frontier.leastBound);
    this.brief(elsewhere, isAlone || this.frontier.isFull ? Infinity : node.workLimit);
    const open = this.relaxation.selection.chosen;
    node.bound = max(node.bound, this.allocation.solve(open, node.prices, this.relaxation.intake.lowPrice));
    this.run.hasTime();
    if (!this.allocation.wasCutShort || node.bound >= this.best.cutoff) return this.drop(node);
    node.workLimit *= LEAF_WORK_GROWTH;
    this.frontier.push(node);
    return null;
  }

  private brief(boundElsewhere: f64, workLimit: f64): void {
    const setting = this.allocation.setting;
    setting.provedBound = this.bound;
    setting.boundElsewhere = boundElsewhere;
    setting.workLimit = workLimit;
    setting.memoryTaken = this.run.treeMemory - this.frontier.spareBytes;
  }
}
