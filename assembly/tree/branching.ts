import { F64, I32 } from "../memory/views";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { Relaxation } from "./relaxation";
import { Route, Routes } from "./route";

/** A route's record is trusted after this many trials of both its branches. */
const RELIABLE = 4;
const MAX_TRIALS_PER_NODE = 12;
/** The weight of the newest trial in a route's record. */
const RECENCY: f32 = 0.25;

/** Chooses the route to branch on: by its record of raising the bound, or by trying it while that is short. */
@final
export class Branching {
  /** The bounds of the chosen route's two branches, and whether the upper one looks better. */
  belowBound: f64 = 0;
  aboveBound: f64 = 0;
  aboveFirst: bool = false;
  private candidate: Routes;
  private score: F64;

  constructor(
    private network: Network,
    private relaxation: Relaxation,
    private incumbent: Incumbent,
  ) {
    this.candidate = changetype<Routes>(I32.allocate(network.count));
    this.score = F64.allocate(network.count);
  }

  /** Returns null if the envelopes are exact at the node's flows. */
  choose(bound: f64): Route | null {
    const gap = this.incumbent.cutoff - bound;
    const count = this.listCandidates(gap);
    let chosen: Route | null = null;
    let chosenScore: f64 = -1;
    for (let trial = 0; trial < min(count, MAX_TRIALS_PER_NODE) && this.relaxation.isOpen(bound); trial++) {
      let next = 0;
      for (let k = 1; k < count; k++) if (this.score[k] > this.score[next]) next = k;
      const route = this.candidate[next];
      let score = this.score[next];
      if (score <= chosenScore) break;
      this.score[next] = -1;
      const share = this.shareOf(route);
      let below = bound;
      let above = bound;
      if (route.trials < RELIABLE) {
        below = max(bound, this.attempt(route, 0, 0));
        above = max(bound, this.attempt(route, f64(this.network.whole), route.upper));
        route.trials++;
        this.record(route, false, share, min(gap, below - bound));
        this.record(route, true, share, min(gap, above - bound));
        score = max(below, above) < this.incumbent.cutoff ? merit(below - bound, above - bound, gap) : Infinity;
      }
      if (score <= chosenScore) continue;
      chosen = route;
      chosenScore = score;
      this.belowBound = below;
      this.aboveBound = above;
      this.aboveFirst = route.openingGain * (1 - share) <= route.closingGain * share;
    }
    return chosen;
  }

  /** The share of its opening cost that the envelope charges a route. */
  shareOf(route: Route): f64 {
    return route.flow / route.tangent(this.network.whole);
  }

  record(route: Route, opened: bool, share: f64, gain: f64): void {
    const weight = max(RECENCY, 1 / <f32>route.trials);
    const seen = <f32>(gain / (route.opening * max(1e-3, opened ? 1 - share : share)));
    if (opened) route.openingGain += weight * (seen - route.openingGain);
    else route.closingGain += weight * (seen - route.closingGain);
  }

  private listCandidates(gap: f64): i32 {
    const network = this.network;
    let count = 0;
    for (let row = 0; row < network.rows; row++) {
      for (let k = network.start[row], end = network.end[row]; k < end; k++) {
        const route = network.incident[k];
        if (route.open || route.flow == 0) continue;
        const share = this.shareOf(route);
        if (share >= 1) continue;
        if (route.trials == 0) route.closingGain = route.openingGain = 1;
        const below = route.opening * route.closingGain * share;
        this.candidate[count] = route;
        this.score[count++] = merit(below, route.opening * route.openingGain * (1 - share), gap);
      }
    }
    return count;
  }

  private attempt(route: Route, lower: f64, upper: f64): f64 {
    const trail = this.network.trail;
    const checkpoint = trail.checkpoint();
    this.network.restrict(route, lower, upper, upper > 0);
    const bound = this.relaxation.estimate(true);
    trail.undo(checkpoint);
    return bound;
  }
}

/** A branching is good if both its branches close much of the gap. */
function merit(below: f64, above: f64, gap: f64): f64 {
  return (min(1, below / gap) + 1e-4) * (min(1, above / gap) + 1e-4);
}
