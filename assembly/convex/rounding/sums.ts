import { mark, rewind } from "../../memory/arena";
import { F64, I32 } from "../../memory/views";
import { Core } from "../../problem/core";
import { MaximumFlow } from "../../problem/max-flow";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { TIED_CARRY } from "../tuning";
import { RowRounding } from "./carry";

/** Rows take part in the maximum flow until each column has this many flows that it could give back. */
const ENOUGH_RAISED = 12;

/**
 * Rounds each flow up or down so that the columns keep their sums too, as far as the real flows did. Among ties, each
 * person who is left out of place would cost the simplex method scores of pivots.
 */
export function roundKeepingSums(core: Core, run: Run, plan: RouteList): void {
  const position = mark();
  const real = plan.flow.resized(plan.count, plan.count);
  new RowRounding(core, plan).round(TIED_CARRY);
  const candidates = new Candidates(core, run);
  const flow = new MaximumFlow(candidates);
  const fractions = new RouteList(core.rows, core.columns, true);
  const route = listFractions(core, plan, real, fractions, flow.left);
  candidates.adopt(fractions);
  flow.maximise(0.5);
  for (let k = 0; k < fractions.count; k++) plan.flow[route[k]] = floor(real[route[k]]) + fractions.flow[k];
  rewind(position);
}

/**
 * Lists the routes with fractions as routes for one person, and takes back what overfills a column. Sets what each line
 * then has `left`, and returns each route's place in the plan.
 */
function listFractions(core: Core, plan: RouteList, real: F64, fractions: RouteList, left: F64): I32 {
  const flow = plan.flow;
  const route = I32.allocate(plan.count);
  const raised = I32.filled(core.columns, 0);
  const lack = left.from(core.rows);
  plan.findLack(core.demand, lack);
  fractions.reserve(plan.count);
  for (let row = 0; row < core.rows; row++) {
    const end = plan.start[row + 1];
    let unsent = core.supply[row];
    let needed = 0;
    for (let k = plan.start[row]; k < end; k++) {
      unsent -= flow[k];
      needed |= i32(flow[k] > real[k]) & i32(raised[plan.column[k]] < ENOUGH_RAISED);
    }
    for (let k = needed || unsent > 0 ? plan.start[row] : end; k < end; k++) {
      const whole = floor(real[k]);
      const column = plan.column[k];
      if (whole == real[k] || whole + 1 > plan.capacityOf(k)) continue;
      const returned = f64(i32(flow[k] > whole) & i32(lack[column] < 0));
      raised[column] = raised[column] + i32(flow[k] > whole);
      lack[column] = lack[column] + returned;
      unsent += returned;
      route[fractions.count] = k;
      fractions.push(column, 0, 0, 1);
      fractions.flow[fractions.count - 1] = flow[k] - whole - returned;
    }
    left[row] = unsent;
    fractions.start[row + 1] = fractions.count;
  }
  return route;
}
