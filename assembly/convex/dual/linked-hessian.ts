import { Links } from "../../algebra/links";
import { F64, I32 } from "../../memory/views";
import { STEPS_PER_ROUTE, THICK_PLAN } from "../tuning";
import { Flows } from "./flows";

/** Newton's matrix for a tall problem, written out. Few rows change their free routes in a step, and only those are redone. */
@final
export class LinkedHessian {
  links: Links;
  /** The weight with which each candidate is in the matrix. */
  private entered: F64 = F64.none();
  private room: i32 = 0;
  /** That of the list, when they were entered. */
  private edition: i32 = -1;
  private column: I32;
  private weights: F64;

  static suits(flows: Flows): bool {
    const list = flows.candidates.list;
    const columns: f64 = list.columns;
    const quick = columns * columns * columns < STEPS_PER_ROUTE * list.count;
    return flows.core.isTall && quick && list.count < THICK_PLAN * list.rows;
  }

  constructor(private flows: Flows) {
    const columns = flows.core.columns;
    this.links = new Links(columns);
    this.column = I32.allocate(columns + 1);
    this.weights = F64.allocate(2 * columns + 2);
  }

  update(): void {
    const flows = this.flows;
    const list = flows.candidates.list;
    if (list.count > this.room) this.entered = F64.allocate((this.room = list.room));
    if (this.edition != flows.edition) {
      this.edition = flows.edition;
      this.entered.fill(list.count, 0);
      this.links.clear();
    }
    const start = list.start;
    const flow = list.flow;
    const capacity = list.capacity;
    const weight = flows.weight;
    const entered = this.entered;
    const zero = f64x2.splat(0);
    // One pass over all routes, as most rows are too short for a loop of their own.
    for (let k = 0, row = 0, count = list.count; k < count; k += 2) {
      let free = f64x2.gt(flow.pair(k), zero);
      if (capacity.exists) free = v128.and(free, f64x2.lt(flow.pair(k), capacity.pair(k)));
      const changed = i64x2.bitmask(f64x2.ne(v128.and(weight.pair(k), free), entered.pair(k)));
      if (changed == 0) continue;
      k += ~changed & 1;
      if (k == count) break;
      while (start[row + 1] <= k) row++;
      this.redo(start[row], start[row + 1] - start[row]);
      k = start[row + 1] - 2;
    }
  }

  /** Replaces the star of the row that has these routes. */
  private redo(first: i32, count: i32): void {
    const list = this.flows.candidates.list;
    const column = list.column.from(first);
    const flow = list.flow.from(first);
    const capacity = list.bounded ? list.capacity.from(first) : F64.none();
    const weight = this.flows.weight.from(first);
    const entered = this.entered.from(first);
    const starColumn = this.column;
    const starWeights = this.weights;
    const zero = f64x2.splat(0);
    let size = 0;
    for (let k = 0; k < count; k++) {
      let free = f64x2.gt(flow.single(k), zero);
      if (capacity.exists) free = v128.and(free, f64x2.lt(flow.single(k), capacity.single(k)));
      const weights = v128.shuffle<f64>(v128.and(weight.single(k), free), entered.single(k), 0, 2);
      entered[k] = f64x2.extract_lane(weights, 0);
      starColumn[size] = column[k];
      starWeights.setPair(2 * size, weights);
      size += i32(v128.any_true(weights));
    }
    if (size > 1) this.links.replace(this.column, this.weights, size);
  }
}
