import { Outcome } from "../outcome";
import {
  ANCHOR_CONTRACTION,
  DROWNING,
  FLOOR_RATIO,
  LEAST_FLOOR_RATIO,
  MOST_FLOOR_RATIO,
  NO_THINNER,
  SETTLED_ERROR,
  SLIGHT_SHARE,
  THIN_PLAN,
  USEFUL_ERROR,
} from "../tuning";
import { Ascent } from "./ascent";
import { Distortion } from "./distortion";

const MAX_STAGES = 200;
/** The census of a long list may count this many times too many. */
const CENSUS_ERROR = 1.05;
/** Doubles cannot hold marginals much closer than this. */
export const FINEST_GOAL = 2e-14;

/**
 * Newton's method needs a start from which few routes change. It gets one from the same problem with every congestion
 * raised to a floor, which is lowered in stages.
 */
@final
export class Continuation {
  /** Whether `thinOut` ended because the plan got no thinner. */
  tied: bool = false;
  private distortion: Distortion;
  /** What the floor is divided by next. */
  private ratio: f64 = FLOOR_RATIO;
  private lastFree: f64 = Infinity;

  constructor(public ascent: Ascent) {
    this.distortion = new Distortion(ascent.flows, ascent.scales.margin);
  }

  /** Solves the present stage roughly: to this share of the usual goal. */
  settle(share: f64 = 1): Outcome {
    return this.ascent.settle(share * this.stageGoal);
  }

  /** Solves roughly, lowering the floor until the plan has about `spare` free routes a line more than a tree has. */
  thinOut(spare: f64): Outcome {
    const census = this.ascent.census;
    const floor = this.ascent.flows.floor;
    const enough = this.routesWith(spare);
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      const outcome = this.settle();
      if (outcome != Outcome.Converged) return outcome;
      // Ties and true congestion both keep a plan spread out, however low the floor.
      this.tied = !this.gotThinner() && !this.drownsCosts;
      if (this.tied || census.floored <= enough || !floor.raisesAny) break;
      this.ratio = min(this.ratio, FLOOR_RATIO);
      this.lower(false);
    }
    return Outcome.Converged;
  }

  /**
   * Solves roughly, lowering the floor while it is above every route's congestion and ties keep the plan thick. Whole
   * people choose among ties by a congestion that may be too slight to show in the gap.
   */
  uncoverTies(): Outcome {
    const ascent = this.ascent;
    const floor = ascent.flows.floor;
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      const outcome = this.settle();
      if (outcome != Outcome.Converged || !floor.raisesAny || floor.level <= ascent.core.greatestCongestion)
        return outcome;
      ascent.census.take();
      if (ascent.census.free <= CENSUS_ERROR * this.routesWith(THIN_PLAN)) break;
      this.lower(false);
    }
    return Outcome.Converged;
  }

  /** How many routes a tree has, and `spare` more for each line of the shorter side. */
  private routesWith(spare: f64): f64 {
    const core = this.ascent.core;
    return max(core.rows, core.columns) + (1 + spare) * min(core.rows, core.columns);
  }

  /** Thins the plan. If that leaves it close to a tree, where Newton's method crawls, it counts as stalled. */
  thinUnlessTree(): Outcome {
    const census = this.ascent.census;
    const outcome = this.thinOut(THIN_PLAN);
    return outcome == Outcome.Converged && !this.tied && census.trueShare < SLIGHT_SHARE ? Outcome.Stalled : outcome;
  }

  /**
   * Reaches a marginal error of `goal`, with a floor that adds at most `allowed` to the relative gap or moves at most
   * `tolerated` of the mass.
   */
  converge(goal: f64, allowed: f64, tolerated: f64 = 0): Outcome {
    const flows = this.ascent.flows;
    const floor = flows.floor;
    const census = this.ascent.census;
    const distortion = this.distortion;
    let lastMoved: f64 = 0;
    let target = floor.raisesAny ? max(goal, this.stageGoal) : goal;
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      const outcome = this.ascent.settle(target);
      if (outcome != Outcome.Converged) return outcome;
      const exact = distortion.measure(true);
      if (!exact && (distortion.gap <= 10 * allowed || distortion.moved <= 10 * tolerated)) distortion.measure(false);
      if (distortion.gap <= allowed || distortion.moved <= tolerated) {
        if (flows.error <= goal) return Outcome.Converged;
        target = goal;
        continue;
      }
      // Once a lower floor no longer thins the plan, anchors remove its effect.
      const anchored = flows.anchored || !this.gotThinner();
      // A floor any lower than the anchors need would only make the steps stiffer.
      if (flows.anchored) this.ratio = max(1, min(this.ratio, distortion.moved / (ANCHOR_CONTRACTION * lastMoved)));
      // Where it raises few routes, even a far drop unsettles little.
      else if (census.floored < SLIGHT_SHARE * census.free) this.ratio = MOST_FLOOR_RATIO;
      lastMoved = distortion.moved;
      this.lower(anchored);
      target = floor.raisesAny ? max(goal, this.stageGoal) : goal;
      if (flows.anchored) target = max(FINEST_GOAL, min(target, ANCHOR_CONTRACTION * distortion.moved));
    }
    return Outcome.Stalled;
  }

  /** Whether gains are as large as the longest trip. Every route within reach is then in use, as if they all tied. */
  private get drownsCosts(): bool {
    const points = this.ascent.core.points;
    return points != null && this.ascent.census.depth > DROWNING * points.maxCost;
  }

  private gotThinner(): bool {
    const census = this.ascent.census;
    census.take();
    // A raised floor thickens the plan, and thinning starts again.
    const thinner = census.free <= NO_THINNER * this.lastFree || census.free > 1.5 * this.lastFree;
    this.lastFree = census.free;
    return thinner;
  }

  /** The next drop is sized by how much this one unsettles the plan, and kept small where steps have got lost. */
  private lower(anchored: bool): void {
    const ascent = this.ascent;
    const floor = ascent.flows.floor;
    const level = floor.level / this.ratio;
    if (level < 2 * floor.harmless) ascent.lowerFloor(floor.harmless, false);
    else ascent.lowerFloor(level, anchored);
    const unsettled = ascent.flows.error / ascent.census.freeShare;
    const fitting = 1 + (this.ratio - 1) * min(8, USEFUL_ERROR / ascent.breadth / unsettled);
    this.ratio = max(LEAST_FLOOR_RATIO, min(ascent.raises > 0 ? 0 : MOST_FLOOR_RATIO, fitting));
  }

  /** Imbalance left at one floor is harder to remove at the next, in a broad problem, and in a tall one's thin plan. */
  private get stageGoal(): f64 {
    const ascent = this.ascent;
    const fallen = ascent.scales.floor > 0 ? min(1, ascent.flows.floor.level / ascent.scales.floor) : 1;
    const core = ascent.core;
    return (SETTLED_ERROR / ascent.breadth) * max(0.15, sqrt(fallen)) * min(1, 3 * sqrt(<f64>core.columns / core.rows));
  }
}
