import { mark, rewind } from "../../memory/arena";
import { Candidates } from "../../routes/candidates";
import { Census } from "../dual/census";
import { Flows } from "../dual/flows";
import { Islands } from "../dual/islands";
import { Newton } from "../dual/newton";
import { NO_THINNER, RAMP_PEOPLE, REFINEMENT, SETTLED_ERROR, SLIGHT_SHARE } from "../tuning";
import { MarginalProblem } from "./marginal";

const MAX_STAGES = 9;
const MAX_STEPS = 12;
/** With fewer split people a column than this, beside a few rows that must split one, pivots are the quicker way on. */
const FEW_SPLIT = 10;

/**
 * In real numbers a route's flow rises evenly with its gain, and in whole numbers by steps. This leads a real plan and its
 * prices from the one to the other, through ramps that grow steeper. Returns about how far the prices are left from the best.
 * While ramps are wide beside the list's `margin`, it scans between them.
 */
export function sharpen(candidates: Candidates, ramp: f64, margin: f64): f64 {
  const core = candidates.core;
  const run = candidates.run;
  let lastSplit = Infinity;
  for (let stage = 0; stage < MAX_STAGES && !run.stopped; stage++) {
    const position = mark();
    const window = 2 * ramp;
    ramp /= REFINEMENT;
    const marginal = new MarginalProblem(core, candidates.list, window, ramp);
    const goal = min(SETTLED_ERROR, (RAMP_PEOPLE * core.columns) / marginal.core.massScale);
    const flows = new Flows(marginal.asCandidates(run, window));
    const split = climb(flows, window, goal);
    marginal.merge();
    rewind(position);
    // Ties stay split however steep the ramp.
    if (split < FEW_SPLIT * core.columns + 0.5 * core.rows || split > NO_THINNER * lastSplit) break;
    lastSplit = split;
    // Prices that move beyond the margin pass routes off the list. Their people are moved in bulk only under a wide ramp.
    if (ramp < SLIGHT_SHARE * margin) continue;
    candidates.refresh();
    if (candidates.gaining == 0) margin = Infinity;
  }
  return REFINEMENT * ramp;
}

/** Newton steps from the flows of the last ramp, for as long as they gain. Returns how many people are then split. */
function climb(flows: Flows, window: f64, goal: f64): f64 {
  const census = new Census(flows);
  const newton = new Newton(flows);
  const islands = new Islands(flows, census);
  flows.adopt();
  newton.radius = window;
  newton.followFloor(0, false);
  for (let step = 0, idle = 0; step < MAX_STEPS && idle < 2 && flows.error > goal; step++) {
    if (!flows.candidates.run.proceed(flows.error)) break;
    const before = flows.error;
    newton.radius = min(newton.radius, window);
    newton.step(goal);
    if (flows.error < 0.5 * before) continue;
    idle += i32(flows.error > 0.9 * before);
    census.take();
    islands.join(false);
  }
  census.take();
  return census.free;
}
