import { allocate } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Goal } from "../goal";
import { Allocation } from "./allocation";
import { PriceAscent } from "./ascent";
import { PlaceBound } from "./bound";
import { Decision, PlaceNode } from "./node";

/** The sets tried are remembered by their hashes, in this many slots. One that is forgotten is only tried again. */
const SLOTS = 1 << 12;
/** Allocations and dives may take these shares of the work that bounds have taken. */
const ALLOCATION_SHARE = 0.2;
const DIVE_SHARE = 0.1;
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

  constructor(
    private places: i32,
    private relaxation: PlaceBound,
    private ascent: PriceAscent,
    private allocation: Allocation,
    private goal: Goal,
    private nodeBytes: usize,
  ) {
    this.scratch = changetype<PlaceNode>(allocate(nodeBytes));
    this.keptShare = F64.allocate(places);
    this.dislike = F64.allocate(places);
  }

  /** Follows an ascent on the node. Unless `urgent`, it keeps to a share of the work that bounds have taken. */
  attempt(node: PlaceNode, urgent: bool): void {
    const selection = this.relaxation.selection;
    if (!urgent && this.work > ALLOCATION_SHARE * this.relaxation.intake.work) return;
    for (let j = 0; j < this.places; j++) this.dislike[j] = 0.5 - this.ascent.share[j];
    selection.solve(this.dislike);
    if (!this.allocate(node, selection.chosen) || urgent) this.allocate(node, this.ascent.proposal);
  }

  /** Opens the most favoured places one after another, with a short ascent after each. Leaves the node as it was. */
  dive(node: PlaceNode): void {
    const ascent = this.ascent;
    const selection = this.relaxation.selection;
    const began = this.relaxation.intake.work;
    if (this.diveWork > DIVE_SHARE * began) return;
    const scratch = this.scratch;
    memory.copy(changetype<usize>(scratch), changetype<usize>(node), this.nodeBytes);
    this.keptShare.copyFrom(ascent.share, this.places);
    while (this.decideSome(scratch)) {
      if (selection.count > 0) {
        ascent.begin(scratch, false);
        ascent.proceed(scratch, DIVE_STEPS);
        if (!ascent.isOpen) break;
      }
      if (selection.count > 0) continue;
      this.allocate(scratch, selection.chosen);
      break;
    }
    ascent.share.copyFrom(this.keptShare, this.places);
    selection.prepare(node);
    this.diveWork += this.relaxation.intake.work - began;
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
    const before = this.allocation.work;
    this.allocation.solve(open, node.prices, this.relaxation.intake.lowPrice);
    this.work += this.allocation.work - before;
    return true;
  }
}
