import { dot } from "../algebra/laplacian";
import { Sum } from "../numeric/sum";
import { exportPrices, priceEmptyLines } from "../problem/reduce";
import { Side } from "../problem/side";
import { exp, ln } from "./elementary";
import { Plan } from "./plan";
import { hasSlack } from "./slack";

/** Prices are lowered by this share of their size, so that no rounding, divided by a tiny α, can inflate a flow. */
const PRICE_ROUNDING = 4.5e-16;
/** An objective that cancels to less than this share of its terms has no digits left to be relative to. */
const CANCELLATION = 1e-4;
/** An empty line is priced this many α below its first route, which then carries about 1e-44. */
const EMPTY_DEPTH = 100;

/** Turns the kernel into the plan, gives the model its prices, and returns whether these prove the plan optimal. */
export function prove(plan: Plan): bool {
  const kernel = plan.kernel;
  const certificate = plan.certificate;
  const core = kernel.core;
  const model = certificate.model;
  const entropy = model.entropy;
  const blur = kernel.blur;
  plan.price();

  // Flows of exactly 1 on routes that are all free leave no scale for a gap, and no rounding either.
  const exact = certificate.gross == 0 && model.leastCost >= 0 && model.greatestCost <= 0;
  const rounding = exact ? 0 : PRICE_ROUNDING;
  const omitted = exact ? 0 : kernel.omitted;
  // No less than all the flows that the prices call for.
  const calledFor = new Sum();
  for (let row = 0; row < core.rows; row++) {
    // At this price, and for any α up to ε, the flows on all of the row's routes add up to at most its mass.
    const discount = blur * ln(1 / kernel.inverseSum[row] + omitted) + 1e-14 * (blur - entropy);
    const full = core.rowPrice[row] + (entropy * (1 + ln(core.supply[row])) - discount);
    const unservedCost = model.rows.atMost && core.supply[row] > 0 ? model.rows.idleCostOf(row) : Infinity;
    const stranded = kernel.inverseSum[row] == 0 && unservedCost < Infinity;
    core.prices.setRow(row, stranded ? unservedCost : min(full, unservedCost));
    if (!stranded) calledFor.add(core.supply[row] * (unservedCost < full ? exp((unservedCost - full) / entropy) : 1));
  }
  kernel.absorb(blur);
  if (hasSlack(model)) {
    model.rows.price.copyFrom(core.rowPrice, core.rows);
    model.columns.price.copyFrom(core.columnPrice, core.columns);
    priceEmptyLines(model);
  } else exportPrices(model, core);
  const bound = new Sum();
  bound.add(model.fixedCost);
  bound.add(-entropy * calledFor.value);
  const priced =
    settlePrices(model.rows, entropy, rounding, bound) + settlePrices(model.columns, entropy, rounding, bound);
  // The prices may prove more than `bound`, so what the marginals' error is worth must be small by itself.
  const doubt = abs(dot(model.columns.price, kernel.residual, core.columns)) * core.massScale + rounding * priced;
  const objective = certificate.objective.value;
  const certain = certificate.judge(objective - doubt);
  // Near an objective of 0 the certificate measures the gap by the smallest cost, and α may be smaller still.
  const scale = max(abs(objective), CANCELLATION * max(certificate.gross, entropy * core.massScale));
  const close = max(doubt, abs(objective - bound.value)) <= kernel.run.tolerance * scale;
  return certificate.judge(bound.value) && certain && close;
}

/** Adds Σ price × mass to the bound, and returns Σ|price| × mass. */
function settlePrices(side: Side, entropy: f64, rounding: f64, bound: Sum): f64 {
  let priced: f64 = 0;
  for (let k = 0; k < side.count; k++) {
    const mass = side.mass[k];
    const price = side.price[k] - rounding * abs(side.price[k]) - (mass > 0 ? 0 : EMPTY_DEPTH * entropy);
    side.price[k] = isFinite(price) ? price : 0;
    bound.add(price * mass);
    priced += abs(price * mass);
  }
  return priced;
}
