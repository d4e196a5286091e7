import { F64 } from "../../memory/views";
import { Decision, PlaceNode } from "./node";

/** Shares count as at least this far from 0 and 1, so that a place can be chosen when none is in doubt. */
const LEAST_DOUBT = 1e-3;

/** Splits a node on whether one place is open. */
@final
export class PlaceBranching {
  /** For each place, closed and then open: the sum of the bound's gains for a whole share, and their number. */
  private gains: F64;
  private trials: F64;

  constructor(private places: i32) {
    // The last pair is for all places together.
    this.gains = F64.filled(2 * places + 2, 0);
    this.trials = F64.filled(2 * places + 2, 0);
  }

  /** Records what the branching that made a node has gained. */
  learn(node: PlaceNode, gain: f64): void {
    if (node.branched < 0) return;
    const side = i32(node.decisions[node.branched] == Decision.Open);
    for (let k = 0; k < 2; k++) {
      const entry = 2 * (k ? this.places : node.branched) + side;
      this.gains[entry] = this.gains[entry] + gain / max(0.1, node.moved);
      this.trials[entry] = this.trials[entry] + 1;
    }
  }

  /** Makes two copies of a node its branches, of which `likely` is the one that the places' shares lean to. */
  split(likely: PlaceNode, other: PlaceNode, share: F64): void {
    let chosen = -1;
    let chosenScore: f64 = -1;
    for (let j = 0; j < this.places; j++) {
      if (likely.decisions[j] != Decision.Undecided) continue;
      const doubt = max(LEAST_DOUBT, share[j]) * max(LEAST_DOUBT, 1 - share[j]);
      const score = doubt * this.expected(j, 0) * this.expected(j, 1);
      if (!(score > chosenScore) && chosen >= 0) continue;
      chosen = j;
      chosenScore = score;
    }
    const opens = share[chosen] >= 0.5;
    decide(opens ? likely : other, chosen, Decision.Open, 1 - share[chosen]);
    decide(opens ? other : likely, chosen, Decision.Closed, share[chosen]);
  }

  /** A place's own record, with that of all places counted as one more trial. */
  private expected(place: i32, side: i32): f64 {
    const all = 2 * this.places + side;
    const usual = this.gains[all] > 0 ? this.gains[all] / this.trials[all] : 1;
    return (this.gains[2 * place + side] / usual + 1) / (this.trials[2 * place + side] + 1);
  }
}

function decide(node: PlaceNode, place: i32, decision: Decision, moved: f64): void {
  node.decisions[place] = decision;
  node.branched = place;
  node.moved = moved;
}
