// The core form needs a finite most for every line, also where a penalty lets it exceed its mass.
import { F64 } from "../memory/views";
import { Model } from "./model";
import { Side } from "./side";

/** Loads whose squares are still far from overflow. */
const LARGEST_LIMIT = 1e100;

/** Gives the lines that may exceed their masses limits that an optimal plan stays strictly within. */
export function limitLoads(model: Model): void {
  const rows = model.rows;
  const columns = model.columns;
  if (rows.mayExceed && columns.mayExceed) {
    rows.limit(worthwhileLoads(model, rows, columns));
    columns.limit(worthwhileLoads(model, columns, rows));
  } else if (rows.mayExceed) rows.limit(F64.filled(rows.count, Infinity));
  else if (columns.mayExceed) columns.limit(F64.filled(columns.count, Infinity));
  // The wrapper refuses problems in which both sides have lines that are still unlimited.
  if (rows.mayExceed) limitByOpposite(rows, columns);
  if (columns.mayExceed) limitByOpposite(columns, rows);
}

function limitByOpposite(side: Side, opposite: Side): void {
  for (let k = 0; k < side.count; k++) if (side.most[k] == Infinity) side.most[k] = 2 * opposite.mostTotal;
  side.limit(side.most);
}

/**
 * A line takes a further unit only while its marginal cost is below the most that any route and its other end could
 * save, or to meet a minimum. Returns twice that load; ∞ for a line without curvature.
 */
function worthwhileLoads(model: Model, side: Side, opposite: Side): F64 {
  const saving = F64.allocate(opposite.count);
  const most = F64.allocate(side.count);
  // With minimum flows, mass comes and goes in lots of up to a group.
  let lot: f64 = 0;
  if (model.minimumFlow) for (let k = 0; k < model.groups.count; k++) lot = max(lot, model.groups.mass[k]);
  let forced = lot;
  for (let k = 0; k < opposite.count; k++) {
    saving[k] = opposite.savingOf(k);
    if (opposite.minimumLoadOf(k) > 0) forced += opposite.minimumLoadOf(k) + lot;
  }
  if (side == model.rows) model.routes.rowMinima(saving, most);
  else model.routes.columnMinima(saving, most);
  for (let k = 0; k < side.count; k++) {
    const gain = max(0, side.savingOf(k) - most[k]);
    const load = min(LARGEST_LIMIT, gain / side.curvatureOf(k) + 2 * (side.minimumLoadOf(k) + forced));
    most[k] = side.curvatureOf(k) == 0 ? Infinity : model.integer && load > 0 ? ceil(load) + 1 : load;
  }
  return most;
}
