import { Certificate } from "../answer/certificate";
import { dot } from "../continuous/laplacian";
import { F64 } from "../memory/views";
import { Sum } from "../numeric/sum";
import { exportPrices } from "../problem/reduce";
import { Side } from "../problem/side";
import { ln, logarithms } from "./elementary";
import { Kernel } from "./kernel";

/** Prices are lowered by this share of their size, so that no rounding, divided by a tiny α, can inflate a flow. */
const PRICE_ROUNDING = 4.5e-16;
/** An empty line is priced this many α below its first route, which then carries about 1e-44. */
const EMPTY_DEPTH = 100;

/** Turns the kernel into the plan, gives the model its prices, and returns whether these prove the plan optimal. */
export function prove(kernel: Kernel, certificate: Certificate): bool {
  const core = kernel.core;
  const list = kernel.list;
  const model = certificate.model;
  const entropy = model.entropy;
  const blur = kernel.blur;

  const logs = kernel.load;
  let entropyTerms: f64 = 0;
  let entropyGross: f64 = 0;
  for (let row = 0; row < core.rows; row++) {
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    const flow = list.flow.from(first);
    const column = list.column.from(first);
    const scaling = kernel.scaling;
    const mass = core.supply[row];
    const inverseSum = 1 / kernel.rowSum[row];
    for (let k = 0; k < count; k++) flow[k] = flow[k] * scaling[column[k]] * inverseSum * mass;
    logarithms(flow, count, logs);
    entropyTerms += dot(flow, logs, count);
    for (let k = 0; k < count; k += 2) logs.setPair(k, f64x2.abs(logs.pair(k)));
    entropyGross += dot(flow, logs, count);
    // At this price the row's flows under α add up to its mass if ε = α, and to less if ε is larger.
    const discount = blur * (ln(kernel.rowSum[row]) + 1e-14);
    core.rowPrice[row] = core.rowPrice[row] + (entropy * (1 + ln(mass)) - discount);
  }
  certificate.pricePlan(list);
  certificate.objective.add(entropy * entropyTerms);
  certificate.gross += entropy * entropyGross;

  kernel.absorb(blur);
  exportPrices(model, core);
  const bound = new Sum();
  bound.add(model.fixedCost);
  bound.add(-entropy * core.massScale * (1 + kernel.leak));
  const priced = settlePrices(model.rows, entropy, bound) + settlePrices(model.columns, entropy, bound);
  // The prices may prove more than `bound`, so what the marginals' error is worth must be small by itself.
  const doubt = abs(dot(model.columns.price, kernel.residual, core.columns)) * core.massScale + PRICE_ROUNDING * priced;
  const certain = certificate.judge(certificate.objective.value - doubt);
  return certificate.judge(bound.value) && certain;
}

/** Adds Σ price × mass to the bound, and returns Σ|price| × mass. */
function settlePrices(side: Side, entropy: f64, bound: Sum): f64 {
  let priced: f64 = 0;
  for (let k = 0; k < side.count; k++) {
    const mass = side.mass[k];
    const price = side.price[k] - PRICE_ROUNDING * abs(side.price[k]) - (mass > 0 ? 0 : EMPTY_DEPTH * entropy);
    side.price[k] = price;
    bound.add(price * mass);
    priced += abs(price * mass);
  }
  return priced;
}
