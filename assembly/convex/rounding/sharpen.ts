import { mark, rewind } from "../../memory/arena";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { Ascent } from "../dual/ascent";
import { Scales } from "../scales";
import { NO_THINNER, RAMP_GOAL, STEEPENING } from "../tuning";
import { MarginalProblem } from "./marginal";

const MAX_STAGES = 9;
/** With fewer split people a column than this, pivots are the quicker way on. */
const FEW_SPLIT = 10;

/**
 * In real numbers a route's flow rises evenly with its gain, and in whole numbers by steps. This leads a real plan and its
 * prices from the one to the other, through ramps that grow steeper.
 */
export function sharpen(core: Core, run: Run, plan: RouteList): void {
  let ramp = plan.meanCongestion();
  let lastSplit = Infinity;
  for (let stage = 0; stage < MAX_STAGES && !run.stopped; stage++) {
    const position = mark();
    const window = 2 * ramp;
    ramp /= stage == 0 ? 3 : STEEPENING;
    const marginal = new MarginalProblem(core, plan, window, ramp);
    const ascent = new Ascent(marginal.core, run, new Scales(0, window, core.columns), null, false);
    ascent.settle(min(RAMP_GOAL, core.columns / marginal.core.massScale));
    ascent.census.take();
    marginal.merge(ascent.candidates.list);
    rewind(position);
    // Ties stay split however steep the ramp.
    const split = ascent.census.free;
    if (split < FEW_SPLIT * core.columns || split > NO_THINNER * lastSplit) break;
    lastSplit = split;
  }
}
