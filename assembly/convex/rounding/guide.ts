// Whether the plan in real numbers is a good guide to the one in whole numbers.
import { F64 } from "../../memory/views";
import { Core } from "../../problem/core";
import { RouteList } from "../../routes/list";
import { MOSTLY_SLIGHT } from "../tuning";
import { RowRounding } from "./carry";

/** One route in this many is read, and about this many rows. */
const STRIDE = 7;
const COMPARED_ROWS = 64;
/** With fewer slight flows a column than this, pivots soon mend them all. */
const FEWEST_SLIGHT = 20;

/**
 * A flow far below one person is priced at almost c, while a first person costs c + a. A plan with `free` free routes
 * misleads if most of its congestion is on such flows, unless that shifts all of them alike.
 */
export function misleads(core: Core, plan: RouteList, free: f64): bool {
  const share = slightShare(plan);
  if (3 * share < MOSTLY_SLIGHT || tiesEvenly(plan)) return false;
  return share * max(1, new RowRounding(core, plan).measureDrift() / sqrt(free / core.columns)) > MOSTLY_SLIGHT;
}

/** Of the congestion on the routes in use, the share on those that carry under half a person. */
function slightShare(plan: RouteList): f64 {
  let onSlight: f64 = 0;
  let all: f64 = 0;
  let count = 0;
  for (let k = 0; k < plan.count; k += STRIDE) {
    const used = i32(plan.flow[k] > 0);
    const slight = used & i32(plan.flow[k] < 0.5);
    all += used * plan.congestion[k];
    onSlight += slight * plan.congestion[k];
    count += slight;
  }
  return STRIDE * count > FEWEST_SLIGHT * plan.columns && all > 0 ? onSlight / all : 0;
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
