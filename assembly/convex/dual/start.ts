// First prices: from a sample of the problem, from an earlier solution, or from nothing.
import { mark, rewind } from "../../memory/arena";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { DenseRoutes } from "../../routes/dense";
import { RouteList } from "../../routes/list";
import { priceByPivots, priceSpacing } from "../simplex/multiscale";
import { From, NetworkSimplex } from "../simplex/simplex";
import { Run } from "../../run";
import { Ascent } from "./ascent";
import { CoarseProblem } from "../coarse";
import { Outcome } from "../outcome";
import { Continuation } from "./continuation";
import { plainAscent } from "./plain-ascent";
import { measureScales, Scales } from "../scales";

/** From nothing, the first floor spreads a row over about this many routes. */
const FIRST_SPREAD = 14;
/** A sample's plan is thinned to this many spare routes a line, as the full problem will have several times more. */
const COARSE_SPARE = 3;
/** Where a sample took many steps, prices have far to go, and a thicker plan lets them move further in each. */
const SPARE_PER_STEP = 2;
const MOST_SPARE = 16;
/** Extended prices are low by about the gain of a flow, so the first margin is this many times that. */
const MARGIN_PER_DEPTH = 2.5;
/** A sample that did not settle is still a good start if it came this close. */
const WORST_COARSE_ERROR = 0.1;
/** A warm start that misplaces more than this share of the mass is worth less than a cold one. */
const WORST_WARM_ERROR = 0.4;
/** Warm prices are close, so they need only this share of the floor that would spread the plan. */
const WARM_FLOOR = 0.1;
/** Plain ascent needs a second copy of the matrices. */
const LARGEST_PLAIN = 5e7;

export function startCold(core: Core, run: Run, feasibility: Feasibility | null): Ascent {
  let scales = coarseStart(core, run);
  if (!scales) {
    core.startPrices();
    scales = measureScales(core, FIRST_SPREAD);
  }
  return new Ascent(core, run, scales, feasibility, false);
}

/**
 * Where congestion is slight beside the costs, the prices of the problem without it are closer than a sample's, and
 * spare the whole descent of the floor.
 */
export function startCongested(core: Core, run: Run, feasibility: Feasibility): Ascent {
  let scales = coarseStart(core, run);
  const slight = scales != null && !core.isTall && scales.fall > <f64>10;
  if (slight && core.columns <= <f64>4000 && !core.curvedSlack && priceWithoutCongestion(core, run)) {
    const congestion = measureScales(core, FIRST_SPREAD).congestion;
    const floor = congestion > 0 ? congestion : scales!.floor;
    scales = new Scales(floor, <f64>1 * floor * core.typicalMass, core.columns);
  } else if (slight && core.columns <= <f64>4000 && !core.curvedSlack) scales = coarseStart(core, run);
  if (!scales) {
    core.startPrices();
    scales = measureScales(core, FIRST_SPREAD);
  }
  return new Ascent(core, run, scales, feasibility, false);
}

function priceWithoutCongestion(congested: Core, run: Run): bool {
  const position = mark();
  const core = congested.withoutCongestion();
  const list = new RouteList(core.rows, core.columns, core.routes.bounded);
  const priced =
    priceByPivots(core, run) &&
    new NetworkSimplex(core, run, list, null, priceSpacing(core), false, From.Prices).solve(0) == Outcome.Converged;
  rewind(position);
  return priced;
}

/** Starts from the core's prices, whose plan used `routes` routes. */
export function startWarm(core: Core, run: Run, feasibility: Feasibility, routes: f64): Ascent {
  const position = mark();
  const extra = max(2, <i32>((0.25 * routes) / core.rows));
  const measured = measureScales(core, extra);
  const scales = new Scales(measured.spreadingFloor * WARM_FLOOR, measured.spacing, routes / core.rows + extra);
  const ascent = new Ascent(core, run, scales, feasibility, false);
  if (ascent.flows.error + ascent.screen.missed(true) <= WORST_WARM_ERROR) return ascent;
  rewind(position);
  return startCold(core, run, feasibility);
}

/** Plain coordinate ascent needs a floor only for routes with no congestion. */
export function startSweeps(core: Core, run: Run, feasibility: Feasibility, warm: bool): Ascent {
  if (!warm) core.startPrices();
  const scales = measureScales(core, FIRST_SPREAD);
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
    const continuation = new Continuation(ascent);
    const settled = continuation.settle() == Outcome.Converged;
    const spare = max(COARSE_SPARE * min(2, ascent.breadth), min(<f64>MOST_SPARE, <f64>SPARE_PER_STEP * ascent.steps));
    if ((settled && continuation.thinOut(spare) == Outcome.Converged) || ascent.flows.error < WORST_COARSE_ERROR) {
      ascent.screen.measure();
      const margin = MARGIN_PER_DEPTH * ascent.screen.depth;
      const routesPerRow = (ascent.screen.used / coarse.core.rows) * (<f64>core.columns / coarse.core.columns);
      if (margin > 0 && coarse.extendPrices(margin)) {
        scales = new Scales(ascent.flows.floor.level, margin, routesPerRow);
        const trueShare = ascent.screen.trueShare;
        scales.fall = continuation.tied && trueShare < 0.5 ? Infinity : 1 / trueShare;
      }
    }
  }
  rewind(position);
  return scales;
}
