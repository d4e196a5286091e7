// From the user's problem to the core form, and its prices back again.
import { F64 } from "../memory/views";
import { sumOf } from "../numeric/sum";
import { Border, BorderedRoutes } from "../routes/bordered";
import { Core } from "./core";
import { Model } from "./model";
import { Side } from "./side";

/**
 * With slack s = most − load, a line costs what it would at its most, plus (saving − 2 × curvature × most)s +
 * curvature × s². A minimum load is a capacity on s.
 */
function slackRoutes(side: Side, most: F64): Border {
  const count = side.count;
  const capacity = side.leastTotal > 0 ? F64.allocate(count) : F64.none();
  const border = new Border(F64.allocate(count), F64.allocate(count), F64.allocate(count), capacity);
  for (let k = 0; k < count; k++) {
    const beyondTarget = most[k] - side.mass[k];
    border.cost[k] = side.idleCostOf(k) - 2 * (side.crowdingOf(k) * most[k] + side.penaltyOf(k) * beyondTarget);
    border.idleCost[k] = side.idleCostOf(k);
    border.congestion[k] = side.curvatureOf(k);
    if (capacity.exists) capacity[k] = side.leastOf(k) > 0 ? most[k] - side.leastOf(k) : Infinity;
  }
  return border;
}

/** A side's masses in the core form, with room for an extra line. */
@final
class CoreSide {
  mass: F64;
  total: f64 = 0;
  /** The routes that take what the lines do not carry. */
  border: Border | null = null;
  offset: f64 = 0;

  constructor(side: Side, opposite: Side) {
    const mass = F64.allocate(side.count + 1);
    this.mass = mass;
    // A size written as "no limit" would cost digits. Twice the opposite total can never bind.
    const limit = side.atMost ? 2 * opposite.mostTotal : Infinity;
    for (let k = 0; k < side.count; k++) {
      mass[k] = max(side.leastOf(k), min(side.most[k], limit));
      if (side.hasCosts) this.offset += side.costAt(k, mass[k]);
    }
    this.total = sumOf(mass, side.count);
    if (side.atMost) this.border = slackRoutes(side, mass);
  }

  /** The mass of the opposite side's extra line. */
  slack(opposite: CoreSide): f64 {
    return opposite.border ? this.total : max(0, this.total - opposite.total);
  }
}

export function reduce(model: Model): Core {
  const rows = new CoreSide(model.rows, model.columns);
  const columns = new CoreSide(model.columns, model.rows);
  const bordered = model.rows.atMost || model.columns.atMost;
  rows.mass[model.rows.count] = columns.slack(rows);
  columns.mass[model.columns.count] = rows.slack(columns);

  const routes = bordered ? new BorderedRoutes(model.routes, columns.border, rows.border) : model.routes;
  const core = new Core(routes, rows.mass, columns.mass);
  core.innerRows = model.rows.count;
  core.innerColumns = model.columns.count;
  core.offset = model.fixedCost + rows.offset + columns.offset;
  core.massScale = movedMass(model.rows, model.columns);
  core.typicalMass = core.massScale / max(model.rows.count, model.columns.count);
  core.restricted = model.restricted || routes.bounded;
  core.leastCongestion = bordered ? 0 : model.leastCongestion;
  core.leastInnerCongestion = model.leastCongestion;
  const slackCongestion = max(curvatureOn(model.rows), curvatureOn(model.columns));
  core.greatestCongestion = max(model.greatestCongestion, slackCongestion);
  core.curvedSlack = slackCongestion > 0;
  core.blamesColumns = model.rows.atMost || (model.transposed && !model.columns.atMost);
  if (model.warm) importPrices(model, core);
  return core;
}

/** About how much a plan moves; 0 only if nothing can move. */
function movedMass(rows: Side, columns: Side): f64 {
  const most = min(rows.mostTotal, columns.mostTotal);
  if (!rows.mayExceed && !columns.mayExceed) return most;
  const likely = max(min(rows.total, columns.total), max(rows.leastTotal, columns.leastTotal));
  return likely > 0 ? min(likely, most) : most;
}

function curvatureOn(side: Side): f64 {
  let greatest: f64 = 0;
  if (side.atMost) for (let k = 0; k < side.count; k++) greatest = max(greatest, side.curvatureOf(k));
  return greatest;
}

/** The user's prices are those at which the extra lines have price 0. */
function importPrices(model: Model, core: Core): void {
  core.prices.adopt(model.rows.price, core.innerRows, model.columns.price, core.innerColumns);
}

/** Writes the core's prices to the model's sides, normalised, and finite for empty lines too. */
export function exportPrices(model: Model, core: Core): void {
  const rows = model.rows;
  const columns = model.columns;

  const anchor = largestLinePrice(model.places, model.transposed ? core.rowPrice : core.columnPrice);
  let rowShift = model.transposed ? -anchor : anchor;
  let columnShift = -rowShift;
  if (rows.atMost) rowShift = extraPrice(core, false, rowShift);
  if (columns.atMost) columnShift = extraPrice(core, true, columnShift);
  if (!rows.atMost) rowShift = -columnShift;
  if (!columns.atMost) columnShift = -rowShift;
  for (let i = 0; i < rows.count; i++) rows.price[i] = core.rowPrice[i] + rowShift;
  for (let j = 0; j < columns.count; j++) columns.price[j] = core.columnPrice[j] + columnShift;

  if (rows.atMost) capPrices(rows, columns.mostTotal);
  if (columns.atMost) capPrices(columns, rows.mostTotal);
  priceEmptyLines(model);
}

/** The price of the extra row or column. If it is empty, the nearest to `usual` at which none of its routes gains. */
function extraPrice(core: Core, ofRow: bool, usual: f64): f64 {
  const own = ofRow ? core.rowPrice[core.innerRows] : core.columnPrice[core.innerColumns];
  if (own > -Infinity) return own;
  const routes = changetype<BorderedRoutes>(core.routes);
  const border = (ofRow ? routes.extraRow : routes.extraColumn)!;
  const price = ofRow ? core.columnPrice : core.rowPrice;
  let least = usual;
  for (let k = 0, count = ofRow ? core.innerColumns : core.innerRows; k < count; k++) {
    least = min(least, border.cost[k] - price[k]);
  }
  return least;
}

function largestLinePrice(side: Side, price: F64): f64 {
  let largest = 0;
  for (let k = 1; k < side.count; k++) {
    const lead = side.mass[k] - side.mass[largest];
    if (lead > 0 || (lead == 0 && side.labelOf(k) < side.labelOf(largest))) largest = k;
  }
  return price[largest] > -Infinity ? price[largest] : 0;
}

/**
 * Only a minimum load prices a line above what its first unit saves. One without curvature that can never be full is
 * not priced below that either.
 */
export function capPrices(side: Side, oppositeTotal: f64): void {
  for (let k = 0; k < side.count; k++) {
    const saving = side.savingOf(k);
    const neverFull = side.most[k] > oppositeTotal && side.curvatureOf(k) == 0;
    if (side.price[k] > saving ? side.leastOf(k) == 0 : neverFull) side.price[k] = saving;
  }
}

function hasUnpriced(side: Side): bool {
  for (let k = 0; k < side.count; k++) if (side.price[k] == -Infinity) return true;
  return false;
}

/** An empty line is priced at what its first unit would cost. */
export function priceEmptyLines(model: Model): void {
  if (hasUnpriced(model.rows)) priceEmptySide(model, model.rows, true);
  if (hasUnpriced(model.columns)) priceEmptySide(model, model.columns, false);
}

function priceEmptySide(model: Model, side: Side, areRows: bool): void {
  const minima = F64.allocate(side.count);
  if (areRows) model.routes.rowMinima(model.columns.price, minima);
  else model.routes.columnMinima(model.rows.price, minima);
  for (let k = 0; k < side.count; k++) {
    if (side.price[k] > -Infinity) continue;
    let price = minima[k];
    // A line with mass is unpriced only if nothing can be carried at all, and then it must not be held back.
    if (side.atMost) price = side.most[k] > 0 || side.mayExceed ? side.savingOf(k) : min(price, side.savingOf(k));
    side.price[k] = price < Infinity ? price : 0;
  }
}
