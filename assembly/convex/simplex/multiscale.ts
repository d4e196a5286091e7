import { mark, rewind } from "../../memory/arena";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { CoarseProblem } from "../coarse";
import { measureScales } from "../scales";
import { SAMPLE_RATIO, SMALLEST_TO_SAMPLE, WILD_ERROR } from "../tuning";
import { From, NetworkSimplex } from "./simplex";

/** About how far prices from a sample are from the best: part of the slack of a row's next few routes. */
export function priceSpacing(core: Core): f64 {
  if (core.isTall) return 0.15 * measureScales(core, 1).spacing;
  return (core.points ? 0.5 : 0.3) * measureScales(core, 8).spacing;
}

/**
 * Prices the core from a sample that the simplex method has solved roughly. Returns false, with no prices, if the sample
 * had no plan, if time is up, or if samples say nothing of these costs.
 */
export function priceByPivots(core: Core, run: Run): bool {
  return !isNaN(priceFromSample(core, run));
}

/** Returns the spacing of the prices from which the sample started; 0 without a sample, and NaN with no prices. */
function priceFromSample(core: Core, run: Run): f64 {
  const position = mark();
  const coarse = CoarseProblem.of(core);
  let spacing = coarse ? priceFromSample(coarse.core, run) : 0;
  let priced: bool = false;
  if (coarse && !isNaN(spacing)) {
    const rougher = spacing;
    spacing = priceSpacing(coarse.core);
    // Without structure, a row's best routes lie closer together by the ratio of the samples; along a chain, by its square.
    const chain = rougher > 2 * SAMPLE_RATIO * spacing;
    // There, and in a few dimensions, a sample always says something, however far off its own first prices are.
    const smooth = chain || (core.points != null && core.points!.hasTree);
    if (pivotRoughly(coarse.core, run, spacing, !smooth)) priced = coarse.extendPrices(spacing);
    else spacing = NaN;
  }
  rewind(position);
  if (!isNaN(spacing) && !priced) core.prices.start();
  return spacing;
}

/** Returns false if the sample seems to have no plan, if time is up, or if it is `choosy` and its prices say nothing of these costs. */
export function pivotRoughly(core: Core, run: Run, scale: f64, choosy: bool): bool {
  const list = new RouteList(core.rows, core.columns, core.routes.bounded);
  const simplex = new NetworkSimplex(core, run, list, null, scale, false, From.Prices);
  // The smallest samples miss whole regions, so their prices are far off whatever the costs.
  const telling = choosy && CoarseProblem.fits(core) && core.routes.size > SAMPLE_RATIO * SMALLEST_TO_SAMPLE;
  // With several rows to a column, pivots mend wild prices sooner than Newton's method finds others.
  if (telling && core.rows < 2 * core.columns && simplex.firstImbalance > WILD_ERROR) return false;
  return simplex.solveRoughly() && !run.late;
}
