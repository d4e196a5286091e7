// Coordinate ascent as in the textbook, with every route read twice a sweep. It shows what WebAssembly alone is worth.
import { transposed } from "../../memory/transpose";
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { DenseRoutes } from "../../routes/dense";
import { RouteList } from "../../routes/list";
import { RouteValues } from "../../routes/values";
import { Run } from "../../run";
import { balanceLine, LINE_PRECISION } from "./line";

/** Coordinate ascent, even when asked for, hands over if this many sweeps do not halve the error. */
export const PATIENT_SWEEPS = 5000;

/** Sets each row's price so that the row sums, and returns Σ|error| from before. */
function sweepRows(routes: DenseRoutes, mass: F64, price: F64, otherPrice: F64, margin: F64, line: RouteList): f64 {
  let error: f64 = 0;
  routes.priceColumns(otherPrice);
  for (let row = 0; row < routes.rows; row++) {
    if (!(mass[row] > 0)) continue;
    const before = price[row];
    let missing = mass[row];
    // A price set on too few routes is too high, so a second look from there finds all that matter.
    for (let reach = margin[row], look = 0; look < 3; look++) {
      line.count = 0;
      routes.appendRow(row, before + reach, line);
      const gain = line.cost;
      const weight = line.congestion;
      let sent: f64 = 0;
      for (let k = 0; k < line.count; k++) {
        gain[k] = before - gain[k] + otherPrice[line.column[k]];
        weight[k] = 0.5 / weight[k];
        sent += 0.5 * (gain[k] + abs(gain[k])) * weight[k];
      }
      missing = mass[row] - sent;
      const shift =
        line.count > 0 ? balanceLine(gain, weight, line.count, mass[row], LINE_PRECISION * mass[row]) : Infinity;
      price[row] = before + shift;
      if (shift <= reach) break;
      reach = shift;
    }
    margin[row] = 2 * abs(price[row] - before);
    error += abs(missing);
  }
  return error;
}

/** Improves the core's prices toward a marginal error of `goal`. Every route must be open, uncapped and congested. */
export function plainAscent(core: Core, byRow: DenseRoutes, run: Run, goal: f64, firstMargin: f64): void {
  const n = core.rows;
  const m = core.columns;
  let congestion = byRow.congestion;
  if (congestion.varies) congestion = new RouteValues(transposed(congestion.values, n, m), true);
  const byColumn = new DenseRoutes(m, n, transposed(byRow.cost, n, m), congestion, byRow.capacity);
  const margin = F64.filled(n + m, firstMargin);
  const line = new RouteList(1, 0, false);
  const rowPrice = core.rowPrice.resized(n, n);
  const columnPrice = core.columnPrice.resized(m, m);
  let error: f64 = 2;
  let errorToHalve = error;
  for (let waited = 0; error > goal && waited < PATIENT_SWEEPS && run.proceed(error); waited++) {
    sweepRows(byRow, core.supply, rowPrice, columnPrice, margin, line);
    error = sweepRows(byColumn, core.demand, columnPrice, rowPrice, margin.from(n), line) / core.massScale;
    run.scans += 2;
    if (error > 0.5 * errorToHalve) continue;
    errorToHalve = error;
    waited = 0;
  }
  core.prices.adopt(rowPrice, n, columnPrice, m);
}
