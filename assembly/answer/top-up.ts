import { mark, rewind } from "../memory/arena";
import { I32 } from "../memory/views";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";

/**
 * Makes each fully served group sum exactly, by adjusting its largest flow. The error moves to the places, where no
 * high price for being unserved multiplies it.
 */
export function topUpGroups(model: Model, plan: RouteList): void {
  const groups = model.groups;
  const position = mark();
  const left = groups.mass.resized(groups.count, groups.count);
  const largest = I32.filled(groups.count, -1);
  for (let row = 0; row < plan.rows; row++) {
    for (let k = plan.start[row]; k < plan.start[row + 1]; k++) {
      const group = model.transposed ? plan.column[k] : row;
      const flow = plan.flow[k];
      if (group >= groups.count || !(flow > 0)) continue;
      const slack = row >= model.rows.count || plan.column[k] >= model.columns.count;
      left[group] = slack ? Infinity : left[group] - flow;
      if (flow < plan.capacityOf(k) && (largest[group] < 0 || flow > plan.flow[largest[group]])) largest[group] = k;
    }
  }
  for (let group = 0; group < groups.count; group++) {
    const route = largest[group];
    if (route < 0 || !(abs(left[group]) < plan.flow[route])) continue;
    plan.flow[route] = min(plan.capacityOf(route), plan.flow[route] + left[group]);
  }
  rewind(position);
}
