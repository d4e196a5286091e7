// How good a guide the plan in real numbers is to the one in whole numbers, and so how it is rounded.
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { MISLEADING_DRIFT, SOME_SLIGHT, TALL_DRIFT, THICK_PLAN, TIED_DRIFT } from "../tuning";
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

export enum Way {
  /** Each row on its own. */
  ByRows,
  /** At the real prices, to be mended along shortest paths: the quickest for a thick plan whose roundings are unrelated. */
  ByPaths,
  /** So that the columns keep their sums too, which among ties costs nothing. */
  KeepingSums,
  /** The same, once prices have been led to those of whole numbers. */
  Sharpened,
}

/** For a plan with `free` free routes. If all have one congestion, it is `uniform`, and no ramp would part its ties. */
export function chooseWay(core: Core, plan: RouteList, free: f64, uniform: bool): Way {
  if (misleads(core, plan, free)) return Way.Sharpened;
  if (free <= THICK_PLAN * core.columns || (core.isTall && uniform)) return Way.ByRows;
  const drift = relativeDrift(core, plan, free);
  if (core.isTall) return drift > TALL_DRIFT ? Way.Sharpened : Way.ByRows;
  if (drift > TIED_DRIFT) return Way.KeepingSums;
  // Paths start from each route rounded at its own gain, which says little of one that is uncongested or full.
  const curved = core.leastCongestion > 0 && !plan.bounded;
  const unrelated = drift < UNRELATED_DRIFT * max(1, free / (LONG_ROWS * core.columns));
  return curved && unrelated ? Way.ByPaths : Way.Sharpened;
}

/** Against the root of the number of flows that a column has rounded. */
function relativeDrift(core: Core, plan: RouteList, free: f64): f64 {
  return new RowRounding(core, plan).measureDrift() / sqrt(free / core.columns);
}

/**
 * A flow far below one person is priced at almost c, while a first person costs c + a. A plan with `free` free routes
 * misleads if much of its congestion is on such flows, and their rounding does not cancel out.
 */
export function misleads(core: Core, plan: RouteList, free: f64): bool {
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
  const share = onSlight / onRoutes;
  if (!(share > SOME_SLIGHT) || STRIDE * slightRoutes < FEWEST_SLIGHT * core.columns) return false;
  const contrast = onRoutes / routes / (onPeople / people);
  if (contrast < 1.01 && tiesEvenly(plan)) return false;
  // Where slight routes are far more congested than those that most people take, their error dwarfs all other costs.
  if (contrast > 10) return true;
  return share * relativeDrift(core, plan, free) > MISLEADING_DRIFT;
}

/** Whether rows mostly differ by a constant on the routes that they share, as tied routes of one congestion do. */
function tiesEvenly(plan: RouteList): bool {
  const flowTo = F64.allocate(plan.columns);
  let even = 0;
  for (let row = 1; row < plan.rows; row += 1 + plan.rows / COMPARED_ROWS) {
    flowTo.fill(plan.columns, 0);
    for (let k = plan.start[row - 1]; k < plan.start[row]; k++) flowTo[plan.column[k]] = plan.flow[k];
    for (let k = plan.start[row], last: f64 = 0; k < plan.start[row + 1]; k++) {
      if (!(plan.flow[k] > 0 && flowTo[plan.column[k]] > 0)) continue;
      const difference = plan.flow[k] - flowTo[plan.column[k]];
      even += abs(difference - last) < 1e-9 ? 1 : -1;
      last = difference;
    }
  }
  return even > 0;
}
