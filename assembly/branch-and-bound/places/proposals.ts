import { allocate } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { random } from "../../numeric/random";
import { Allocation } from "./allocation";
import { PriceAscent } from "./ascent";
import { BestPlan } from "./best-plan";
import { PlaceBound } from "./bound";
import { Decision, PlaceNode } from "./node";
import { Offers } from "./offers";

/** The sets tried are remembered by their hashes, in this many slots. One that is forgotten is only tried again. */
const SLOTS = 1 << 12;
/** The bound's own sets and the dives may take these shares of the work that bounds have taken. */
const ALLOCATION_SHARE = 0.05;
const DIVE_SHARE = 0.3;
/** Once the search is this many times as old as its best plan, and this much work more, those shares shrink. */
const STALE_AGE = 2;
const LEAST_FRESH_WORK = 2e7;
const STALE_SHRINKAGE = 0.125;
/** One dive in this many starts from the node. The others start from the best plan, less up to this many places. */
const NODE_DIVE_EVERY = 4;
const MOST_FREED = 5;
/** Added to the shares when places are drawn, so that even the most favoured is freed at times. */
const LEAST_FAVOUR = 0.2;
const DIVE_STEPS = 20;
/** A dive decides at once the places whose shares lie beyond these. */
const SURELY_OPEN = 0.95;
const SURELY_CLOSED = 0.002;

/** Looks for good plans: allocates people to the sets of places that the bound favours. */
@final
export class Proposals {
  private tried: I32 = I32.filled(SLOTS, 0);
  private dislike: F64;
  private scratch: PlaceNode;
  private keptShare: F64;
  private work: f64 = 0;
  private diveWork: f64 = 0;
  /** The work of the bounds when a proposal last beat the best plan. */
  private improvedAt: f64 = 0;
  private dives: i32 = 0;
  private places: i32;

  constructor(
    private offers: Offers,
    private relaxation: PlaceBound,
    private ascent: PriceAscent,
    private allocation: Allocation,
    private best: BestPlan,
    private nodeBytes: usize,
  ) {
    const places = offers.places.side.count;
    this.places = places;
    this.scratch = changetype<PlaceNode>(allocate(nodeBytes));
    this.keptShare = F64.allocate(places);
    this.dislike = F64.allocate(places);
  }

  /** Follows an ascent on the node. Unless `urgent`, it keeps to a share of the work that bounds have taken. */
  attempt(node: PlaceNode, urgent: bool): void {
    const selection = this.relaxation.selection;
    if (!urgent && this.work > ALLOCATION_SHARE * this.budget) return;
    for (let j = 0; j < this.places; j++) this.dislike[j] = 0.5 - this.ascent.share[j];
    selection.solve(this.dislike);
    const began = this.allocation.work;
    if (!this.allocate(node, selection.chosen) || urgent) this.allocate(node, this.ascent.proposal);
    this.work += this.allocation.work - began;
  }

  /** Follows an ascent on the node, and leaves the node as it was. */
  dive(node: PlaceNode): void {
    if (this.diveWork > DIVE_SHARE * this.budget) return;
    const best = this.best;
    const intake = this.relaxation.intake;
    const began = intake.work + this.allocation.work;
    const scratch = this.scratch;
    memory.copy(changetype<usize>(scratch), changetype<usize>(node), this.nodeBytes);
    this.keptShare.copyFrom(this.ascent.share, this.places);
    // A plan that gains less than the tolerance need not be found, but it lowers the cutoff, which shrinks the tree.
    const cutoff = best.cutoff;
    if (best.hasPlan) best.cutoff = best.cost;
    if (!best.hasPlan || this.dives++ % NODE_DIVE_EVERY == 0 || this.moveNearBest(scratch)) this.descend(scratch);
    best.cutoff = min(best.cutoff, cutoff);
    this.ascent.share.copyFrom(this.keptShare, this.places);
    this.relaxation.selection.prepare(node);
    this.diveWork += intake.work + this.allocation.work - began;
  }

  /** The work of the bounds, in which that done long after the last better plan counts for little. */
  private get budget(): f64 {
    const work = this.relaxation.intake.work;
    const fresh = min(work, STALE_AGE * this.improvedAt + LEAST_FRESH_WORK);
    return fresh + STALE_SHRINKAGE * (work - fresh);
  }

  /** Opens the most favoured places one after another, with a short ascent after each. */
  private descend(node: PlaceNode): void {
    const selection = this.relaxation.selection;
    while (this.decideSome(node)) {
      if (selection.count > 0 && !this.ascend(node)) return;
      if (selection.count > 0) continue;
      this.allocate(node, selection.chosen);
      return;
    }
  }

  private ascend(node: PlaceNode): bool {
    this.ascent.begin(node, false);
    this.ascent.proceed(node, DIVE_STEPS);
    return this.ascent.isOpen;
  }

  /** Opens the best plan's places, but closes one and leaves a few in doubt. Returns whether that may beat it. */
  private moveNearBest(node: PlaceNode): bool {
    const decisions = node.decisions;
    const selection = this.relaxation.selection;
    for (let j = 0; j < this.places; j++) {
      decisions[j] = this.best.open[j] ? Decision.Open : this.offers.isUsable(j) ? Decision.Undecided : Decision.Closed;
    }
    for (let k = 0, freed = 1 + <i32>(random() * MOST_FREED); k < freed; k++) {
      const place = this.drawOpenPlace(node);
      if (place >= 0) decisions[place] = k ? Decision.Undecided : Decision.Closed;
    }
    return selection.prepare(node) && selection.count > 0 && this.ascend(node);
  }

  /** One that may close, and more often one that the bound does not favour; −1 if there is none. */
  private drawOpenPlace(node: PlaceNode): i32 {
    let drawn = -1;
    let least = Infinity;
    for (let j = 0; j < this.places; j++) {
      if (node.decisions[j] != Decision.Open || !this.offers.places.side.mayClose(j)) continue;
      const favour = (LEAST_FAVOUR + this.keptShare[j]) * random();
      if (favour >= least) continue;
      least = favour;
      drawn = j;
    }
    return drawn;
  }

  /** Decides the places that are hardly in doubt, and opens the likeliest other. Returns whether a choice is left. */
  private decideSome(node: PlaceNode): bool {
    const selection = this.relaxation.selection;
    const share = this.ascent.share;
    let likeliest = -1;
    for (let k = 0; k < selection.count; k++) {
      const j = selection.place[k];
      if (share[j] > SURELY_OPEN) node.decisions[j] = Decision.Open;
      else if (share[j] < SURELY_CLOSED) node.decisions[j] = Decision.Closed;
      else if (likeliest < 0 || share[j] > share[likeliest]) likeliest = j;
    }
    if (likeliest >= 0) node.decisions[likeliest] = Decision.Open;
    if (selection.prepare(node)) return true;
    if (likeliest >= 0) node.decisions[likeliest] = Decision.Closed;
    return selection.prepare(node);
  }

  /** Returns false if the set has been tried. */
  private allocate(node: PlaceNode, open: I32): bool {
    let hash: u32 = 0x811c9dc5;
    for (let j = 0; j < this.places; j++) if (open[j]) hash = rotl<u32>((hash ^ j) * 0x9e3779b1, 15);
    const slot = <i32>(hash & (SLOTS - 1));
    if (this.tried[slot] == <i32>hash) return false;
    this.tried[slot] = hash;
    const cost = this.best.cost;
    this.allocation.solve(open, node.prices, this.relaxation.intake.lowPrice);
    if (this.best.cost < cost) this.improvedAt = this.relaxation.intake.work;
    return true;
  }
}
