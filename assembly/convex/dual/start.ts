// First prices: from a sample of the problem, from an earlier solution, or from nothing.
import { freeBytes, mark, rewind } from "../../memory/arena";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { DenseRoutes } from "../../routes/dense";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { CoarseProblem } from "../coarse";
import { Outcome } from "../outcome";
import { measureScales, Scales } from "../scales";
import { pivotRoughly, priceByPivots, priceSpacing } from "../simplex/multiscale";
import { From, NetworkSimplex } from "../simplex/simplex";
import { Survey } from "../survey";
import {
  BROAD_THINNING,
  FIRST_SPREAD,
  FLOOR_RATIO,
  MANY_TIES,
  MOST_COLUMNS_TO_PIVOT,
  MOST_FLOOR_RATIO,
  MOST_SAMPLE_SPARE,
  SAMPLE_SPARE,
  SCATTERED,
  SLIGHT_CONGESTION,
  SLIGHT_SHARE,
  THICK_PLAN,
  USEFUL_ERROR,
  USUAL_STEPS,
  WILD_ERROR,
} from "../tuning";
import { Ascent } from "./ascent";
import { Continuation } from "./continuation";
import { plainAscent } from "./plain-ascent";
import { listLimit } from "./scanner";

/** Extended prices are low by about the gain of a flow, so their scale is this many times that. */
const SCALE_PER_DEPTH = 2.5;
/** A floor that must fall less than this is as good as gone. */
const LEAST_FALL = 1.5;
/** About what a route in use takes, with the candidates near it and its share of the factor. */
const BYTES_PER_ROUTE = 150;
/** Plain ascent needs a second copy of the matrices. */
const LARGEST_PLAIN = 5e7;

export function startCold(core: Core, run: Run, feasibility: Feasibility | null): Ascent {
  return startFrom(coarseStart(core, run), core, run, feasibility);
}

/** In a thick plan a slack route works against all the others of its line, so a far lower floor does not make it stiff. */
function raisesOnlySlack(core: Core, scales: Scales): bool {
  const thick = scales.routesPerRow > SAMPLE_SPARE && scales.routesPerRow < core.columns;
  return thick && core.leastCongestion == 0 && scales.floor < FLOOR_RATIO * core.leastInnerCongestion;
}

export function startFrom(scales: Scales | null, core: Core, run: Run, feasibility: Feasibility | null): Ascent {
  if (!scales) core.prices.start(run.late);
  else if (raisesOnlySlack(core, scales))
    scales.floor = min(scales.floor, core.leastInnerCongestion / MOST_FLOOR_RATIO);
  return new Ascent(core, run, scales ? scales : measureScales(core, FIRST_SPREAD), feasibility, false);
}

/**
 * Where congestion is slight beside the costs, the prices of the problem without it are closer than a sample's, and
 * spare the whole descent of the floor. Returns null where a sample shows that pivots are the quicker way.
 */
export function startCongested(core: Core, run: Run, feasibility: Feasibility, survey: Survey): Ascent | null {
  const sampled = coarseStart(core, run, true);
  if (!sampled) return startFrom(null, core, run, feasibility);
  const people = core.massScale / core.rows;
  if (survey.whole && survey.suitsPivots && sampled.routesPerRow > SCATTERED * people * people) return null;
  const mayTie = survey.suitsPivots && !survey.mostlyCongested;
  if (mayTie && sampled.fall > SLIGHT_CONGESTION && sampled.routesPerRow > MANY_TIES) return null;
  if (!suitsLinearStart(core, sampled)) return startFrom(sampled, core, run, feasibility);
  if (!priceWithoutCongestion(core, run)) return startCold(core, run, feasibility);
  const congestion = measureScales(core, FIRST_SPREAD).congestion;
  const floor = congestion > 0 ? max(core.leastCongestion, SLIGHT_SHARE * congestion) : sampled.floor;
  return startFrom(new Scales(floor, 2 * floor * core.typicalMass, core.columns), core, run, feasibility);
}

function suitsLinearStart(core: Core, sampled: Scales): bool {
  // A tall problem's floor falls cheaply, unless its steps must cross tiers or carry a thick plan.
  const slow = !core.isTall || sampled.tiered || sampled.routesPerRow > THICK_PLAN;
  return slow && !core.curvedSlack && 2 * core.columns <= MOST_COLUMNS_TO_PIVOT && sampled.fall > SLIGHT_CONGESTION;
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

/** Starts from the core's prices, whose plan used `routes` routes. The usual first floor would leave them far behind. */
export function startWarm(core: Core, run: Run, feasibility: Feasibility, routes: f64): Ascent {
  const position = mark();
  const extra = max(2, <i32>((0.25 * routes) / core.rows));
  const measured = measureScales(core, extra);
  const scales = new Scales(measured.spreadingFloor * SLIGHT_SHARE, measured.spacing, routes / core.rows + extra);
  const ascent = new Ascent(core, run, scales, feasibility, false);
  if (ascent.flows.error + ascent.probe.missed(true) <= WILD_ERROR) return ascent;
  rewind(position);
  return startCold(core, run, feasibility);
}

/** Plain coordinate ascent needs a floor only for routes with no congestion. */
export function startSweeps(core: Core, run: Run, feasibility: Feasibility, warm: bool): Ascent {
  if (!warm) core.prices.start();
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

/** Extended prices take no heed of mass, but a column's gains grow about as the square root of its own. */
function favourLargeColumns(core: Core, depth: f64): void {
  const size = core.demand.resized(core.columns, core.columns);
  let total: f64 = 0;
  for (let j = 0; j < core.innerColumns; j++) {
    if (core.columnMultiplicity.exists) size[j] = size[j] / core.columnMultiplicity[j];
    total += size[j];
  }
  for (let j = 0; j < core.innerColumns; j++) {
    core.prices.raiseColumn(j, depth * (min(2, sqrt((size[j] * core.innerColumns) / total)) - 1));
  }
}

/** Without congestion: whether ties would fill the list, or pivots would cross between clusters of points sooner. */
export function defeatsNewton(core: Core, scales: Scales): bool {
  const thick = scales.routesPerRow * core.rows > listLimit(core);
  const modest = core.massScale < 2 * MOST_COLUMNS_TO_PIVOT * core.typicalMass;
  return thick || (scales.tiered && modest && core.isClassical && core.matchesPoints());
}

/** Prices the core from a roughly solved sample of it. If it `mayStop`, it sets no prices where a linear start will. */
export function coarseStart(core: Core, run: Run, mayStop: bool = false): Scales | null {
  const position = mark();
  const coarse: CoarseProblem | null = run.late ? null : CoarseProblem.of(core);
  let scales: Scales | null = null;
  if (coarse) {
    const rough = coarseStart(coarse.core, run);
    if (rough && defeatsNewton(coarse.core, rough)) scales = pivotSample(coarse, run, rough);
    else if (!run.late) {
      const ascent = startFrom(rough, coarse.core, run, null);
      const stops = mayStop && rough != null && foretellsLinearStart(core, ascent);
      scales = stops ? ascent.scales : climbSample(core, coarse, ascent);
    }
    if (scales) scales.routesPerRow *= <f64>core.columns / coarse.core.columns;
  }
  rewind(position);
  return scales;
}

function pivotSample(coarse: CoarseProblem, run: Run, rough: Scales): Scales | null {
  const spacing = priceSpacing(coarse.core);
  rough.margin = spacing;
  return pivotRoughly(coarse.core, run, spacing, false) && coarse.extendPrices(spacing) ? rough : null;
}

/** Whether a sample's own start shows that it need not be solved. */
function foretellsLinearStart(core: Core, sample: Ascent): bool {
  const scales = sample.scales;
  if (sample.flows.error > WILD_ERROR && 3 * scales.routesPerRow > sample.core.columns) scales.distrust();
  return scales.tiered && suitsLinearStart(core, scales);
}

/** Solves a sample roughly and extends its prices. The scales count the routes that a row of the sample uses. */
function climbSample(core: Core, coarse: CoarseProblem, ascent: Ascent): Scales | null {
  const census = ascent.census;
  const continuation = new Continuation(ascent);
  const settled = continuation.settle() == Outcome.Converged;
  const misled = ascent.steps > USUAL_STEPS && CoarseProblem.fits(coarse.core) && !core.isTall;
  census.take();
  // Among full routes, a line's price depends on its own mass, which a sample cannot tell.
  const saturated = census.used + ascent.candidates.held.count > 1.2 * census.free;
  // The next plan must fit within the list's limit.
  const thrifty = core.isClassical && !core.rowMultiplicity.exists && !core.isTall;
  const affordable = thrifty ? 0 : MOST_SAMPLE_SPARE;
  const spare = (saturated ? 6 : 1) * max(SAMPLE_SPARE * min(2, ascent.breadth), min(affordable, 2.0 * ascent.steps));
  if (!(settled && continuation.thinOut(spare) == Outcome.Converged) && !(ascent.flows.error < USEFUL_ERROR))
    return null;
  census.take();
  const margin = SCALE_PER_DEPTH * census.depth;
  if (ascent.run.late || !(margin > 0 && coarse.extendPrices(margin))) return null;
  if (coarse.core.columns < core.columns) favourLargeColumns(core, census.depth);
  const routesPerRow = (census.used + ascent.candidates.held.count) / coarse.core.rows;
  const density = routesPerRow / coarse.core.columns;
  const cramped = density * core.rows * core.columns * BYTES_PER_ROUTE > freeBytes();
  const thin = thrifty || ((core.greatestCongestion == 0 || cramped) && ascent.isBroad) ? BROAD_THINNING : 1;
  const thinner = continuation.tied ? 1 : sqrt(thin);
  // Without structure a thick plan needs no second scan, unless the first just misses a route.
  const leeway = ascent.sweeping && density * core.columns > THICK_PLAN ? 1.5 : 1;
  const scales = new Scales(ascent.flows.floor.level / thin, (leeway * margin) / sqrt(thin), routesPerRow / thinner);
  scales.tiered = ascent.bridged;
  scales.fall = continuation.tied && census.trueShare < 0.5 ? Infinity : 1 / census.trueShare;
  // Each drop of the floor breaks up a chain or tiers at many places, and a step mends only a few.
  // Between points, the list of a start without congestion would take too much memory.
  if (scales.fall > LEAST_FALL && !core.isTall && !core.points && (ascent.leapt || ascent.isChain))
    scales.fall = Infinity;
  if ((ascent.leapt || misled) && density > 0.5) scales.distrust();
  return scales;
}
