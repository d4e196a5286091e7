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
  return core.isTall ? 0.15 * measureScales(core, 1).spacing : 0.5 * measureScales(core, 8).spacing;
}

/**
 * Prices the core from a sample that the simplex method has solved roughly. Returns false, with no prices, if the sample
 * had no plan, if time is up, or if samples say nothing of these costs.
 */
export function priceByPivots(core: Core, run: Run): bool {
  const position = mark();
  const coarse = CoarseProblem.of(core);
  let helps: bool = true;
  let priced: bool = false;
  if (coarse && (helps = priceByPivots(coarse.core, run))) {
    const scale = priceSpacing(coarse.core);
    // In a few dimensions a sample always says something, however far off its own first prices are.
    helps = pivotRoughly(coarse.core, run, scale, !(core.points && core.points!.hasTree));
    priced = helps && coarse.extendPrices(scale);
  }
  rewind(position);
  if (helps && !priced) core.prices.start();
  return helps;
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
