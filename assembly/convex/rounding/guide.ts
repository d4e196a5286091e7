// How good a guide the plan in real numbers is to the one in whole numbers, and so how it is rounded.
import { freeBytes } from "../../memory/arena";
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { FAR_DRIFT, FEW_COLUMNS, MOSTLY_TIED, THIN_PLAN, TIED_DRIFT, VAST_MASS } from "../tuning";
import { RowRounding } from "./carry";

/** One route in this many is read, and about this many rows. */
const STRIDE = 7;
const COMPARED_ROWS = 64;
/** With fewer slight flows a column than this, pivots soon mend them all. */
const FEWEST_SLIGHT = 20;
/** Errors spread evenly over ±½ have a mean magnitude of 0.23 times the root of their number, once there are several. */
const UNRELATED_DRIFT = 0.245;
/** Beyond this many free routes a column, the errors within a row add to that. */
const LONG_ROWS: f64 = 75;
/** The tables of exchanges take this many bytes a route. */
const BYTES_PER_ROUTE: f64 = 20;

export enum Way {
  /** Each row on its own. */
  ByRows,
  /** At the real prices, to be mended along shortest paths: the quickest for a thick plan whose roundings are unrelated. */
  ByPaths,
  /** Each row at least cost, to be mended by moves between few columns. */
  ByExchanges,
  /** So that the columns keep their sums too, which among ties costs nothing. */
  KeepingSums,
}

/** What a plan in real numbers, with `free` free routes, says of the one in whole numbers. */
@final
export class Guide {
  /** Whether the prices should first be led to those of whole numbers. `chooseWay` decides it. */
  sharpens: bool = false;

  private measuredDrift: f64 = NaN;

  constructor(
    private core: Core,
    private plan: RouteList,
    private free: f64,
  ) {}

  chooseWay(): Way {
    const core = this.core;
    const thickness = this.free / core.columns;
    this.sharpens = this.dwellsOnSlightFlows();
    if (this.suitsExchanges) return Way.ByExchanges;
    if (this.sharpens) return Way.KeepingSums;
    // A tree has two routes for each column of a square problem.
    if (thickness <= 2 + THIN_PLAN || core.isTall) return Way.ByRows;
    const tied = tiedShare(this.plan);
    // Where routes outnumber people, rows that only nearly tie round alike too.
    const alike = this.free > core.massScale ? tied > MOSTLY_TIED && this.drift > FAR_DRIFT : this.drift > TIED_DRIFT;
    if (alike) return Way.KeepingSums;
    // Paths start from each route rounded at its own gain, which says little of one that is uncongested or full.
    const curved = core.leastCongestion > 0 && !this.plan.bounded;
    const unrelated = this.drift < min(TIED_DRIFT, UNRELATED_DRIFT * max(1, thickness / LONG_ROWS));
    this.sharpens = !(curved && unrelated && tied < 0.4 * MOSTLY_TIED);
    return this.sharpens ? Way.KeepingSums : Way.ByPaths;
  }

  /** They move one person at a time, and their tables hold every route, which pays only if many rows split. */
  private get suitsExchanges(): bool {
    const core = this.core;
    if (!core.isTall || core.columns > FEW_COLUMNS || core.typicalMass > VAST_MASS) return false;
    return this.free > 1.25 * core.rows && BYTES_PER_ROUTE * core.rows * core.columns < 0.5 * freeBytes();
  }

  /** How far rounding row by row leaves a column off, against the root of the number of its flows. */
  private get drift(): f64 {
    if (isNaN(this.measuredDrift))
      this.measuredDrift = new RowRounding(this.core, this.plan).measureDrift() / sqrt(this.free / this.core.columns);
    return this.measuredDrift;
  }

  /**
   * A flow far below one person is priced at almost c, while a first person costs c + a. That matters if much of the
   * congestion is on such flows, and their rounding does not cancel out.
   */
  private dwellsOnSlightFlows(): bool {
    const plan = this.plan;
    let routes: f64 = 0;
    let slightRoutes: f64 = 0;
    let people: f64 = 0;
    let onRoutes: f64 = 0;
    let onSlight: f64 = 0;
    let onPeople: f64 = 0;
    for (let k = 0; k < plan.count; k += STRIDE) {
      const flow = plan.flow[k];
      const used = f64(flow > 0);
      const slight = used * f64(flow < 0.5);
      routes += used;
      slightRoutes += slight;
      people += flow;
      onRoutes += used * plan.congestion[k];
      onSlight += slight * plan.congestion[k];
      onPeople += flow * plan.congestion[k];
    }
    if (STRIDE * slightRoutes < FEWEST_SLIGHT * this.core.columns) return false;
    const contrast = onRoutes / routes / (onPeople / people);
    if (contrast < 1.01 && (this.suitsExchanges || tiedShare(plan) > 0.5)) return false;
    // Where slight routes are far more congested than those that most people take, their error dwarfs all other costs.
    if (contrast > 10) return true;
    // Exchanges move a person for far less than pivots do.
    if (this.suitsExchanges) return this.drift > 2 * FAR_DRIFT;
    return (onSlight / onRoutes) * this.drift > TIED_DRIFT || contrast * this.drift > 1;
  }
}

/** On what share of the routes that they have in common two rows differ by a constant, as tied routes of one congestion do. */
function tiedShare(plan: RouteList): f64 {
  const flowTo = F64.allocate(plan.columns);
  let even: f64 = 0;
  let compared: f64 = 0;
  for (let row = 1; row < plan.rows; row += 1 + plan.rows / COMPARED_ROWS) {
    flowTo.fill(plan.columns, 0);
    for (let k = plan.start[row - 1]; k < plan.start[row]; k++) flowTo[plan.column[k]] = plan.flow[k];
    for (let k = plan.start[row], last: f64 = 0; k < plan.start[row + 1]; k++) {
      if (!(plan.flow[k] > 0 && flowTo[plan.column[k]] > 0)) continue;
      const difference = plan.flow[k] - flowTo[plan.column[k]];
      even += f64(abs(difference - last) < 1e-9);
      compared++;
      last = difference;
    }
  }
  return even / max(1, compared);
}
