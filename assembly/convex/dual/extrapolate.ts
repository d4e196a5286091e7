import { mark, rewind } from "../../memory/arena";
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Flows } from "./flows";

/** After `Flows.setFloor`: writes the residual that would be left if the rows were balanced on the routes that were free. */
export function extrapolate(flows: Flows, residual: F64): void {
  const position = mark();
  const list = flows.candidates.list;
  const column = list.column;
  const flow = list.flow;
  const capacity = list.capacity;
  const gain = flows.gain;
  const weight = flows.weight;
  const freeWeight = F64.allocate(list.columns);
  const surplus = F64.allocate(list.columns);
  residual.copyFrom(flows.residual, list.columns);
  for (let turn = 0; turn < list.rows; turn++) {
    const row = flows.candidates.order[turn];
    const first = list.start[row];
    const count = list.start[row + 1] - first;
    if (count < 2) continue;
    let total: f64 = 0;
    let slope: f64 = 0;
    for (let k = 0; k < count; k++) {
      const amount = flow[first + k];
      const free = bool(i32(amount > 0) & (capacity.exists ? i32(amount < capacity[first + k]) : 1));
      const own = Lanes.zeroUnless(free, weight[first + k]);
      const extra = Lanes.zeroUnless(free, own * gain[first + k] - amount);
      freeWeight[k] = own;
      surplus[k] = extra;
      slope += own;
      total += extra;
    }
    if (!(slope > 0)) continue;
    const fall = total / slope;
    for (let k = 0; k < count; k++) {
      const j = column[first + k];
      residual[j] = residual[j] - (surplus[k] - freeWeight[k] * fall);
    }
  }
  rewind(position);
}
