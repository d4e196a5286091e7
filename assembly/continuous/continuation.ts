// Newton's method needs a good start, and gets it from two easier problems: a sample of the rows and columns, and
// the same problem with every congestion raised to a floor, which is then lowered in stages.
import { mark, rewind } from "../memory/arena";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { DenseRoutes } from "../routes/dense";
import { Run } from "../run";
import { Ascent } from "./ascent";
import { CoarseProblem } from "./coarse";
import { plainAscent } from "./plain-ascent";
import { measureScales, Scales } from "./scales";

/** Plain ascent needs a second copy of the matrices. */
const LARGEST_PLAIN = 5e7;
const MAX_STAGES = 200;
/** Doubles cannot hold marginals much closer than this. */
export const FINEST_GOAL = 2e-14;
/** A coarse price further than this many margins from the others came from a route that is all but forbidden. */
const PLAUSIBLE_REACH = 1e7;
/** A warm start that misplaces more than this share of the mass is worth less than a cold one. */
const WORST_WARM_ERROR = 0.4;
/** A sample that did not settle is still a good start if it came this close. */
const WORST_COARSE_ERROR = 0.1;

export function startCold(core: Core, run: Run, feasibility: Feasibility | null): Ascent {
  let scales = coarseStart(core, run);
  if (!scales) {
    core.startPrices();
    scales = measureScales(core, <i32>f64(14));
  }
  return new Ascent(core, run, scales, feasibility, false);
}

/** Starts from the core's prices, whose plan used `routes` routes. */
export function startWarm(core: Core, run: Run, feasibility: Feasibility, routes: f64): Ascent {
  const position = mark();
  const extra = max(2, <i32>((0.25 * routes) / core.rows));
  const measured = measureScales(core, extra);
  const scales = new Scales(measured.spreadingFloor * f64(0.1), measured.spacing, routes / core.rows + extra);
  const ascent = new Ascent(core, run, scales, feasibility, false);
  if (ascent.flows.error <= WORST_WARM_ERROR) return ascent;
  rewind(position);
  return startCold(core, run, feasibility);
}

/** Plain coordinate ascent needs a floor only for routes with no congestion. */
export function startSweeps(core: Core, run: Run, feasibility: Feasibility, warm: bool): Ascent {
  if (!warm) core.startPrices();
  const scales = measureScales(core, 10);
  const routes = core.routes;
  if (core.leastCongestion > 0) {
    scales.floor = 0;
    if (routes instanceof DenseRoutes && !core.restricted && <f64>core.rows * core.columns <= LARGEST_PLAIN) {
      const position = mark();
      plainAscent(core, routes as DenseRoutes, run, 0.25 * run.tolerance, scales.margin);
      rewind(position);
      scales.margin = 0.1 * scales.spacing;
      scales.routesPerRow = core.columns;
    }
  }
  return new Ascent(core, run, scales, feasibility, true);
}

/** Prices the core from a roughly solved sample of it. */
function coarseStart(core: Core, run: Run): Scales | null {
  const position = mark();
  const coarse = CoarseProblem.of(core);
  let scales: Scales | null = null;
  if (coarse) {
    const ascent = startCold(coarse.core, run, null);
    if (thinOut(ascent, f64(3)) || ascent.flows.error < WORST_COARSE_ERROR) {
      ascent.screen.measure();
      const margin = f64(2.5) * ascent.screen.depth;
      const routesPerRow = (ascent.screen.used / coarse.core.rows) * (<f64>core.columns / coarse.core.columns);
      if (margin > 0 && coarse.extendPrices(PLAUSIBLE_REACH * margin)) {
        scales = new Scales(ascent.flows.floor.level, margin, routesPerRow);
      }
    }
  }
  rewind(position);
  return scales;
}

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
    if (screen.floored <= enough || screen.used > 0.9 * lastUsed || !floor.raisesAny) break;
    lastUsed = screen.used;
    ascent.lowerFloor(max(floor.level / f64(3.5), floor.harmless));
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
    if (flows.anchored && distortion.gap > allowed) target = max(FINEST_GOAL, min(target, f64(0.1) * distortion.moved));
    if (!ascent.settle(target)) return false;
    distortion.measure();
    if (distortion.gap <= allowed) {
      if (flows.error <= goal) return true;
      continue;
    }
    // Once lowering the floor no longer thins the plan, moving the anchors does the rest, as long as that is quick.
    screen.measure();
    const anchored = flows.anchored || screen.used > f64(0.9) * lastUsed;
    lastUsed = screen.used;
    const quick = anchored && (!flows.anchored || distortion.gap < f64(0.1) * lastGap);
    const floor = flows.floor.level / (quick ? 1 : ascent.steps < 2 && anchored ? 16 : f64(3.5));
    if (floor < f64(2) * least && !flows.anchored) ascent.lowerFloor(least);
    else ascent.lowerFloor(max(floor, least), anchored);
    lastGap = distortion.gap;
  }
  return false;
}

/** Imbalance left at one floor is harder to remove at the next, so stages tighten as the floor falls. */
function stageGoal(ascent: Ascent): f64 {
  const fallen = ascent.scales.floor > 0 ? min(1, ascent.flows.floor.level / ascent.scales.floor) : 1;
  const core = ascent.core;
  return f64(0.02) * sqrt(fallen) * min(1, f64(3) * sqrt(<f64>core.columns / core.rows));
}
