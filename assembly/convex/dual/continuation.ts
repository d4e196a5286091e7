// Newton's method needs a start from which few routes change. It gets one from the same problem with every
// congestion raised to a floor, which is lowered in stages.
import { Ascent } from "./ascent";

const MAX_STAGES = 200;
/** What the floor is divided by at each stage: with few columns, with many, and once a stage takes a single step. */
const FLOOR_RATIO = 3.5;
const GENTLE_FLOOR_RATIO = 2.2;
const MANY_COLUMNS = 500;
const EASY_FLOOR_RATIO: f64 = 16;
/** A stage that keeps this share of the used routes has stopped thinning the plan. */
const NO_THINNER = 0.9;
/** The marginal error that the first stage is solved to. */
const FIRST_GOAL = 0.02;
/** Doubles cannot hold marginals much closer than this. */
export const FINEST_GOAL = 2e-14;

/** Solves roughly, lowering the floor until the plan has about `spare` routes a line more than a tree has. */
export function thinOut(ascent: Ascent, spare: f64): bool {
  const core = ascent.core;
  const screen = ascent.screen;
  const floor = ascent.flows.floor;
  const enough = max(core.rows, core.columns) + (1 + spare) * min(core.rows, core.columns);
  let lastUsed = Infinity;
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    if (!ascent.settle(stageGoal(ascent))) return false;
    screen.measure();
    // Ties and true congestion both keep a plan spread out, however low the floor.
    if (screen.floored <= enough || screen.used > NO_THINNER * lastUsed || !floor.raisesAny) break;
    lastUsed = screen.used;
    ascent.lowerFloor(max(floor.level / floorRatio(ascent), floor.harmless));
  }
  return true;
}

/** Reaches a marginal error of `goal`, with a floor that adds at most `allowed` to the relative gap. */
export function converge(ascent: Ascent, goal: f64, allowed: f64): bool {
  const flows = ascent.flows;
  const screen = ascent.screen;
  const least = flows.floor.harmless;
  const distortion = ascent.distortion;
  let lastUsed = Infinity;
  let lastGap = Infinity;
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    distortion.measure();
    let target = distortion.gap <= allowed ? goal : max(goal, stageGoal(ascent));
    if (flows.anchored && distortion.gap > allowed) target = max(FINEST_GOAL, min(target, 0.1 * distortion.moved));
    const raises = ascent.raises;
    if (!ascent.settle(target)) return false;
    if (ascent.raises > raises) lastUsed = Infinity;
    distortion.measure();
    if (distortion.gap <= allowed) {
      if (flows.error <= goal) return true;
      continue;
    }
    // Once lowering the floor no longer thins the plan, moving the anchors does the rest, as long as that is quick.
    screen.measure();
    const anchored = flows.anchored || screen.used > NO_THINNER * lastUsed;
    lastUsed = screen.used;
    const quick = anchored && (!flows.anchored || distortion.gap < 0.1 * lastGap);
    const floor =
      flows.floor.level / (quick ? 1 : ascent.steps < 2 && anchored ? EASY_FLOOR_RATIO : floorRatio(ascent));
    if (floor < 2 * least && !flows.anchored) ascent.lowerFloor(least);
    else ascent.lowerFloor(max(floor, least), anchored);
    lastGap = distortion.gap;
  }
  return false;
}

function floorRatio(ascent: Ascent): f64 {
  return ascent.core.columns > MANY_COLUMNS && !ascent.sweeping ? GENTLE_FLOOR_RATIO : FLOOR_RATIO;
}

/** Imbalance left at one floor is harder to remove at the next, in a broad problem, and in a tall one's thin plan. */
export function stageGoal(ascent: Ascent): f64 {
  const fallen = ascent.scales.floor > 0 ? min(1, ascent.flows.floor.level / ascent.scales.floor) : 1;
  const core = ascent.core;
  return (FIRST_GOAL / ascent.breadth) * sqrt(fallen) * min(1, 3 * sqrt(<f64>core.columns / core.rows));
}
