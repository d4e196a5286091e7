import { mark, rewind } from "../../memory/arena";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { CoarseProblem } from "../coarse";
import { Outcome } from "../outcome";
import { measureScales } from "../scales";
import { From, NetworkSimplex } from "./simplex";

/** About how far prices from a sample are from the best: the slack of a row's next few routes. */
export function priceSpacing(core: Core): f64 {
  return measureScales(core, <i32>(core.isTall ? <f64>1 : <f64>8)).spacing * (core.isTall ? 0.5 : 1);
}

/** Prices the core from a sample that the simplex method has solved roughly. Returns false if that had no plan,
 * or if samples say nothing of these costs. */
export function priceByPivots(core: Core, run: Run): bool {
  const position = mark();
  const coarse = CoarseProblem.of(core);
  let feasible = true;
  let priced = false;
  if (coarse && (feasible = priceByPivots(coarse.core, run))) {
    const scale = priceSpacing(coarse.core);
    feasible = pivotRoughly(coarse.core, run, scale);
    priced = feasible && coarse.extendPrices(scale);
  }
  rewind(position);
  if (feasible && !priced) core.startPrices();
  return feasible;
}

function pivotRoughly(core: Core, run: Run, scale: f64): bool {
  const list = new RouteList(core.rows, core.columns, core.routes.bounded);
  const simplex = new NetworkSimplex(core, run, list, null, scale, false, From.Prices);
  const sampled = CoarseProblem.fits(core);
  if (sampled && simplex.firstImbalance > 0.7) return false;
  return simplex.solve(0.06) != Outcome.Stalled;
}
