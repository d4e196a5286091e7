import { F64 } from "../../memory/views";
import { Goal } from "../goal";
import { Intake } from "./intake";
import { Decision, PlaceNode } from "./node";
import { Offers } from "./offers";
import { Selection } from "./selection";

/** The rounding error of the bound, as a share of the sizes of its terms. */
const BOUND_ROUNDING = 1e-14;
/** Real seats may fall short of the people by this share through rounding alone. */
const SEAT_ROUNDING = 1e-11;

/**
 * The Lagrangian bound of a node. Groups need not send their people in full, but pay a price for each that a place
 * takes. Every place then finds its best intake on its own, and the most profitable places open.
 */
@final
export class PlaceBound {
  selection: Selection;
  intake: Intake;
  /** What each group would send, less what the open places take: the bound's gradient. */
  unsent: F64;
  /** What opening each place adds to the bound. */
  private value: F64;

  constructor(
    private offers: Offers,
    private goal: Goal,
    private fixedCost: f64,
    mostOpen: i32,
  ) {
    const groups = offers.groups;
    const places = offers.places.side.count;
    let people: f64 = 0;
    for (let i = 0; i < groups.side.count; i++) people += groups.least[i];
    this.selection = new Selection(places, offers.seats, people * (1 - SEAT_ROUNDING), mostOpen);
    this.intake = new Intake(offers);
    this.unsent = F64.allocate(groups.side.count);
    this.value = F64.allocate(places);
  }

  /**
   * Returns the bound at some prices, less up to `precision` for each open place, and decides the places that the
   * cutoff leaves no choice about. The selection must be prepared for the node, and is so afterwards unless the bound is ∞.
   */
  evaluate(node: PlaceNode, price: F64, precision: f64): f64 {
    const groups = this.offers.groups;
    const places = this.offers.places.side;
    const selection = this.selection;
    const intake = this.intake;
    const decisions = node.decisions;
    let settled = this.fixedCost;
    let size = abs(settled);
    intake.setPrices(price);
    for (let i = 0; i < groups.side.count; i++) {
      const sent = (this.unsent[i] = groups.preferred(i, price[i]));
      const own = groups.side.costAt(i, sent);
      settled += own + price[i] * sent;
      size += abs(own) + abs(price[i] * sent);
    }
    for (let j = 0; j < places.count; j++) {
      const whileClosed = places.costAt(j, 0);
      settled += whileClosed;
      size += whileClosed;
      if (decisions[j] == Decision.Closed) continue;
      intake.solve(j, precision);
      const doubt = BOUND_ROUNDING * (intake.size + places.openingCost[j]);
      this.value[j] = places.openingCost[j] + intake.value - whileClosed - doubt;
      if (decisions[j] == Decision.Open) settled += this.value[j];
    }
    settled -= BOUND_ROUNDING * size;
    selection.solve(this.value);
    intake.work += 4 * groups.side.count + 40 * selection.count;
    const bound = settled + selection.bound - selection.doubt;
    if (bound >= this.goal.cutoff) return bound;

    for (let j = 0; j < places.count; j++) {
      if (selection.share[j] > 0) intake.subtractFrom(this.unsent, j, selection.share[j]);
    }
    return this.decideByRegret(node, this.goal.cutoff - (settled + selection.relaxed - selection.doubt))
      ? bound
      : Infinity;
  }

  private decideByRegret(node: PlaceNode, gap: f64): bool {
    const selection = this.selection;
    let decided = false;
    for (let k = 0; k < selection.count; k++) {
      const j = selection.place[k];
      if (!(selection.regret(j) * (1 - BOUND_ROUNDING) >= gap)) continue;
      node.decisions[j] = selection.takes(j) ? Decision.Open : Decision.Closed;
      decided = true;
    }
    return !decided || selection.prepare(node);
  }
}
