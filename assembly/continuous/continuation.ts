// Newton's method needs a good start, and gets it from two easier problems: a sample of the rows and columns, and
// the same problem with every congestion raised to a floor, which is then lowered in stages.
import { mark, rewind } from "../memory/arena";
import { Lanes } from "../numeric/lanes";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Run } from "../run";
import { Ascent } from "./ascent";
import { CoarseProblem } from "./coarse";
import { measureScales, Scales } from "./scales";

const MAX_STAGES = 80;
/** A coarse price further than this many margins from the others came from a route that is all but forbidden. */
const PLAUSIBLE_REACH = 1e7;
/** A warm start that misplaces more than this share of the mass is worth less than a cold one. */
const WORST_WARM_ERROR = 0.4;

export function startCold(core: Core, run: Run, feasibility: Feasibility | null): Ascent {
  let scales = coarseStart(core, run);
  if (!scales) {
    core.startPrices();
    scales = measureScales(core, <i32>10);
  }
  return new Ascent(core, run, scales, feasibility, false);
}

/** Starts from the core's prices, whose plan used `routes` routes. */
export function startWarm(core: Core, run: Run, feasibility: Feasibility, routes: f64): Ascent {
  const position = mark();
  const extra = max(2, <i32>((0.25 * routes) / core.rows));
  const measured = measureScales(core, extra);
  const scales = new Scales(measured.floor * 0.1, measured.spacing, routes / core.rows + extra);
  const ascent = new Ascent(core, run, scales, feasibility, false);
  if (ascent.flows.error <= WORST_WARM_ERROR) return ascent;
  rewind(position);
  return startCold(core, run, feasibility);
}

/** Plain coordinate ascent needs a floor only for routes with no congestion. */
export function startSweeps(core: Core, run: Run, feasibility: Feasibility, warm: bool): Ascent {
  if (!warm) core.startPrices();
  const scales = measureScales(core, 10);
  if (core.leastCongestion > 0) scales.floor = 0;
  return new Ascent(core, run, scales, feasibility, true);
}

/** Prices the core from a roughly solved sample of it. */
function coarseStart(core: Core, run: Run): Scales | null {
  const position = mark();
  const coarse = CoarseProblem.of(core);
  let scales: Scales | null = null;
  if (coarse) {
    const ascent = startCold(coarse.core, run, null);
    if (thinOut(ascent, 2)) {
      const margin = 2 * ascent.screen.depth;
      const routesPerRow = (ascent.screen.used / coarse.core.rows) * (<f64>core.columns / coarse.core.columns);
      if (margin > 0 && coarse.extendPrices(PLAUSIBLE_REACH * margin)) {
        scales = new Scales(ascent.flows.floor, margin, routesPerRow);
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
  const enough = max(core.rows, core.columns) + (1 + spare) * min(core.rows, core.columns);
  let lastUsed = Infinity;
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    if (!ascent.settle(stageGoal(ascent))) return false;
    screen.measure();
    // Ties and true congestion both keep a plan spread out, however low the floor.
    if (screen.used <= enough || screen.used > 0.9 * lastUsed || ascent.flows.floor <= core.leastCongestion) break;
    lastUsed = screen.used;
    ascent.lowerFloor(max(ascent.flows.floor / 4, core.leastCongestion));
  }
  return true;
}

/** Reaches a marginal error of `goal`, at a floor that adds at most `distortion` to the relative gap. */
export function converge(ascent: Ascent, goal: f64, distortion: f64): bool {
  const flows = ascent.flows;
  const least = ascent.core.leastCongestion;
  let ratio = 4;
  for (let stage = 0; stage < MAX_STAGES; stage++) {
    let excess = floorDistortion(ascent) / distortion;
    if (!ascent.settle(excess <= 1 ? goal : max(goal, stageGoal(ascent)))) return false;
    excess = floorDistortion(ascent) / distortion;
    if (excess <= 1) {
      if (flows.error <= goal) return true;
      continue;
    }
    // Few steps mean that the used routes have stopped changing, and then one stage can do the work of many.
    if (ascent.steps <= 1 && stage > 0) ratio = min(1000, 4 * ratio);
    else if (ascent.steps > 4) ratio = max(4, ratio / 4);
    const floor = flows.floor / min(ratio, max(2, 2 * excess));
    ascent.lowerFloor(floor < 2 * least ? least : floor);
  }
  return false;
}

/** Imbalance left at one floor is harder to remove at the next, so stages tighten as the floor falls. */
function stageGoal(ascent: Ascent): f64 {
  const fallen = ascent.scales.floor > 0 ? min(1, ascent.flows.floor / ascent.scales.floor) : 1;
  const core = ascent.core;
  return 0.02 * Math.pow(fallen, 0.5) * min(1, 3 * sqrt(<f64>core.columns / core.rows));
}

/** The duality gap that the floor causes, relative to what the plan costs. */
function floorDistortion(ascent: Ascent): f64 {
  const core = ascent.core;
  const floor = ascent.flows.floor;
  if (floor <= core.leastCongestion) return 0;
  const list = ascent.candidates.list;
  let gap: f64 = 0;
  let objective = core.offset;
  let congestionCost: f64 = 0;
  for (let row = 0; row < list.rows; row++) {
    for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
      const flow = list.flow[k];
      const congestion = list.congestion[k];
      objective += flow * (list.cost[k] + congestion * flow);
      congestionCost += congestion * flow * flow;
      const excessGain = 2 * Lanes.max(0, floor - congestion) * flow;
      gap += excessGain * Lanes.min(core.supply[row], core.demand[list.column[k]]);
    }
  }
  // A constant added to all costs must not loosen the plan, and an objective near 0 must not tighten it for ever.
  const choices = ascent.scales.margin * core.massScale;
  return (
    gap /
    max(
      1e-4 * min(choices, congestionCost > 0 ? congestionCost : choices),
      min(abs(objective), 100 * (choices + congestionCost)),
    )
  );
}
