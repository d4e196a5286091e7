import { Answer } from "../../../assembly/answer/answer";
import { Certificate } from "../../../assembly/answer/certificate";
import { F64 } from "../../../assembly/memory/views";
import { Model } from "../../../assembly/problem/model";
import { Side } from "../../../assembly/problem/side";
import { DenseRoutes } from "../../../assembly/routes/dense";
import { RouteList } from "../../../assembly/routes/list";
import { RouteValues } from "../../../assembly/routes/values";
import { Run } from "../../../assembly/run";

/** A side whose lines may fall short if it has `idleCost`. */
export function makePricedSide(count: i32, mass: F64, idleCost: F64, price: F64): Side {
  return new Side(count, mass, idleCost.exists, idleCost, F64.none(), price);
}

/** Whether the sides' prices prove a dense plan without congestion optimal to 1e-9. */
export function certifies(rows: Side, columns: Side, cost: F64, flow: F64): bool {
  const none = new RouteValues(F64.filled(1, 0), false);
  const unlimited = new RouteValues(F64.filled(1, Infinity), false);
  const model = new Model(new DenseRoutes(rows.count, columns.count, cost, none, unlimited), rows, columns, false);
  const plan = new RouteList(rows.count, columns.count, false);
  plan.reserve(rows.count * columns.count);
  for (let row = 0, k = 0; row < rows.count; row++) {
    for (let column = 0; column < columns.count; column++, k++) {
      plan.push(column, cost[k], 0, Infinity);
      plan.flow[k] = flow[k];
    }
    plan.start[row + 1] = k;
  }
  return new Certificate(model, new Run(1e-9, Infinity, false), new Answer()).check(plan);
}
