import { F64 } from "../../memory/views";
import { STIFF } from "../tuning";
import { Flows } from "./flows";

/**
 * Cuts a step short for each column whose stiff route from the extra row it would open. Newton's matrix knows nothing of an
 * empty route, and under a low floor this one would draw the whole row. The column stops where that route and its others
 * would share the rest of its move.
 */
export function stopAtSlack(flows: Flows, direction: F64): void {
  const core = flows.core;
  const list = flows.candidates.list;
  const weight = flows.weight;
  const first = list.start[core.innerRows];
  let weights: f64 = 0;
  let pull: f64 = 0;
  for (let k = first; k < list.count; k++) {
    if (!flows.isFree(k)) continue;
    weights += weight[k];
    pull += weight[k] * direction[list.column[k]];
  }
  // The row's price falls by the mean move of the columns that it uses.
  const fall = pull / weights;
  for (let k = first; k < list.count; k++) {
    const column = list.column[k];
    const gain = flows.gain[k] + direction[column] - fall;
    const others = flows.slopeOf(column);
    if (gain > 0 && flows.gain[k] <= 0 && weight[k] > STIFF * others && column < core.innerColumns)
      direction[column] = direction[column] - (gain * weight[k]) / (weight[k] + others);
  }
}
