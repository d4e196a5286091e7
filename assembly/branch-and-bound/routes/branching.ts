import { allocate } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { Patterns } from "./patterns/bound";
import { Relaxation } from "./relaxation";
import { Route, Routes } from "./route";

/** A route's record is trusted after this many trials of both its branches. */
const RELIABLE = 4;
const MAX_TRIALS_PER_NODE = 12;
/** Leans below this share of a route's stake count as about even. */
const EVEN_LEAN = 0.01;

/** A minimum flow is guessed to cost this share of what as many people cost on average. */
const MINIMUM_FLOW_STAKE = 0.05;

/** What closing and opening a route have raised the bound by, in stakes for each whole share moved. */
@unmanaged
@final
class TrialRecord {
  closingGain!: f32;
  openingGain!: f32;
  trials!: i32;
}

/** Chooses the route to branch on. One branch carries at most `split`, and the other more. */
@final
export class Branching {
  split: f64 = 0;
  belowBound: f64 = 0;
  aboveBound: f64 = 0;
  aboveFirst: bool = false;
  private candidate: Routes;
  private score: F64;
  private records: usize;
  private stakePerPerson: f64 = 0;

  constructor(
    private network: Network,
    private relaxation: Relaxation,
    private incumbent: Incumbent,
  ) {
    this.candidate = changetype<Routes>(I32.allocate(network.count));
    this.score = F64.allocate(network.count);
    this.records = allocate(<u64>network.count * offsetof<TrialRecord>());
    memory.fill(this.records, 0, <usize>network.count * offsetof<TrialRecord>());
  }

  /** Goes by the patterns, if given. Returns null if there is nothing to branch on. */
  choose(bound: f64, patterns: Patterns | null): Route | null {
    const network = this.network;
    const gap = this.incumbent.gapFrom(bound);
    if (this.stakePerPerson == 0) this.stakePerPerson = (MINIMUM_FLOW_STAKE * (abs(bound) + gap)) / network.massScale;
    let count = 0;
    for (let row = 0; row < network.rows; row++) {
      for (let k = network.start[row], end = network.end[row]; k < end; k++) {
        const route = network.incident[k];
        const score = network.isFractional
          ? fractionality(route)
          : patterns
            ? this.indecision(route, patterns)
            : this.promise(route, gap);
        this.candidate[count] = route;
        this.score[count] = score;
        count += i32(score > 0);
      }
    }
    this.split = 0;
    this.belowBound = this.aboveBound = bound;
    if (count == 0) return null;
    if (!network.isFractional && !patterns) return this.chooseByTrial(count, bound, gap);
    const route = this.candidate[this.leader(count)];
    if (!patterns) this.split = floor(route.flow);
    this.aboveFirst = patterns ? patterns.lean[network.indexOf(route)] > 0 : route.flow - this.split > 0.5;
    return route;
  }

  @inline private recordOf(route: Route): TrialRecord {
    return changetype<TrialRecord>(this.records + <usize>this.network.indexOf(route) * offsetof<TrialRecord>());
  }

  /** About how much hangs on whether the route is open. */
  @inline private stakeOf(route: Route): f64 {
    return route.opening + this.stakePerPerson * route.least;
  }

  /** High for a wide route that the patterns like as well open as closed. */
  private indecision(route: Route, patterns: Patterns): f64 {
    if (route.open || route.upper == 0) return 0;
    return route.upper / (abs(patterns.lean[this.network.indexOf(route)]) / this.stakeOf(route) + EVEN_LEAN);
  }

  private leader(count: i32): i32 {
    let leader = 0;
    for (let k = 1; k < count; k++) if (this.score[k] > this.score[leader]) leader = k;
    return leader;
  }

  /** The merit that a route's record suggests, if the envelope opens it only in part. */
  private promise(route: Route, gap: f64): f64 {
    if (route.open || route.flow == 0) return 0;
    const share = route.flow / route.tangent(this.network.whole);
    if (share >= 1) return 0;
    // Only a flow below the minimum, or the envelope's discount, can keep the node's flows from being its best plan.
    if (route.opening == 0 && !route.fallsShort(this.network.dust)) return 0;
    const record = this.recordOf(route);
    const stake = this.stakeOf(route);
    if (record.trials == 0) record.closingGain = record.openingGain = 1;
    return merit(stake * record.closingGain * share, stake * record.openingGain * (1 - share), gap);
  }

  /** Takes the most promising routes in turn, and tries both branches of those whose record is short. */
  private chooseByTrial(count: i32, bound: f64, gap: f64): Route | null {
    let chosen: Route | null = null;
    let chosenScore: f64 = 0;
    for (let trial = 0; trial < MAX_TRIALS_PER_NODE; trial++) {
      const next = this.leader(count);
      const route = this.candidate[next];
      let score = this.score[next];
      if (score <= chosenScore) break;
      this.score[next] = 0;
      const share = route.flow / route.tangent(this.network.whole);
      let below = bound;
      let above = bound;
      const record = this.recordOf(route);
      if (record.trials < RELIABLE) {
        below = max(bound, this.attempt(route, 0, 0));
        above = max(bound, this.attempt(route, f64(this.network.whole), route.upper));
        const trials = ++record.trials;
        const stake = this.stakeOf(route);
        record.closingGain = average(record.closingGain, trials, min(gap, below - bound) / stake, share);
        record.openingGain = average(record.openingGain, trials, min(gap, above - bound) / stake, 1 - share);
        score = max(below, above) < this.incumbent.cutoff ? merit(below - bound, above - bound, gap) : Infinity;
      }
      if (score <= chosenScore) continue;
      chosen = route;
      chosenScore = score;
      this.belowBound = below;
      this.aboveBound = above;
      this.aboveFirst = record.openingGain * (1 - share) <= record.closingGain * share;
    }
    return chosen;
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

/** Adds to a record the gain from moving a share of the stake. */
function average(record: f32, trials: i32, gain: f64, share: f64): f32 {
  return record + (<f32>(gain / max(1e-3, share)) - record) / <f32>trials;
}

/** A branching is good if both its branches close much of the gap. */
function merit(below: f64, above: f64, gap: f64): f64 {
  return (min(1, below / gap) + 1e-4) * (min(1, above / gap) + 1e-4);
}

/** What rounding a flow adds to its congestion cost, on average. */
function fractionality(route: Route): f64 {
  const part = route.flow - floor(route.flow);
  return route.congestion * part * (1 - part);
}
