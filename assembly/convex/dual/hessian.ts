// Newton's matrix: how the columns' loads answer to their prices, with the rows kept in balance.
import { Stars } from "../../algebra/stars";
import { Lanes } from "../../numeric/lanes";
import { BLUR } from "../tuning";
import { Flows } from "./flows";

export function assemble(flows: Flows, stars: Stars): void {
  const list = flows.candidates.list;
  const column = list.column;
  const flow = list.flow;
  const capacity = list.capacity;
  const weight = flows.weight;
  stars.clear(list.room);
  for (let turn = 0; turn < list.rows; turn++) {
    const row = flows.candidates.order[turn];
    const starColumn = stars.column.from(stars.entries);
    const starWeight = stars.weight.from(stars.entries);
    const end = list.start[row + 1];
    let size = 0;
    for (let k = list.start[row]; k < end; k++) {
      const amount = flow[k];
      starColumn[size] = column[k];
      starWeight[size] = weight[k];
      size += i32(amount > 0) & (capacity.exists ? i32(amount < capacity[k]) : 1);
    }
    stars.closeStar(size);
  }
}

/**
 * Far from the answer many routes will open or close within one step, and a matrix of the free ones alone overshoots.
 * This one gives each route its mean slope over the gains that the step may reach, as the last matrix tells.
 */
export function assembleBlurred(flows: Flows, stars: Stars): void {
  const list = flows.candidates.list;
  let slopes: f64 = 0;
  for (let j = 0; j < list.columns; j++) slopes += stars.diagonal[j];
  const blur = (BLUR * flows.error * flows.core.massScale) / slopes;
  const column = list.column;
  const gain = flows.gain;
  const weight = flows.weight;
  const per = 0.5 / blur;
  stars.clear(list.room);
  for (let turn = 0; turn < list.rows; turn++) {
    const row = flows.candidates.order[turn];
    const starColumn = stars.column.from(stars.entries);
    const starWeight = stars.weight.from(stars.entries);
    const end = list.start[row + 1];
    const mass = flows.core.supply[row];
    let size = 0;
    for (let k = list.start[row]; k < end; k++) {
      const most = Lanes.min(mass, list.capacityOf(k)) / weight[k];
      const span = Lanes.min(blur, most - gain[k]) + Lanes.min(blur, gain[k]);
      starColumn[size] = column[k];
      starWeight[size] = weight[k] * span * per;
      size += i32(span > 0);
    }
    stars.closeStar(size);
  }
}
