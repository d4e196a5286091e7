import { I32 } from "../../memory/views";
import { random } from "../../numeric/random";
import { RouteList } from "../../routes/list";
import { Flows } from "./flows";

/** One row in this many is read, or more if that gives fewer than `FEWEST_ROWS`. */
const STRIDE = 32;
const FEWEST_ROWS = 24;

/** Estimates, from a few rows, the share of the mass that routes off the list would draw at the present prices. */
@final
export class Probe {
  private found: RouteList;
  private listedFor: I32;
  private firstRow: i32 = 0;

  constructor(private flows: Flows) {
    this.found = new RouteList(1, flows.core.columns, false);
    this.listedFor = I32.allocate(flows.core.columns);
  }

  missed(newRows: bool): f64 {
    const core = this.flows.core;
    const list = this.flows.candidates.list;
    const found = this.found;
    const listedFor = this.listedFor;
    const stride = min(STRIDE, 1 + core.rows / FEWEST_ROWS);
    core.routes.priceColumns(core.columnPrice);
    listedFor.fill(core.columns, -1);
    let missed: f64 = 0;
    let sampled: f64 = 0;
    if (newRows) this.firstRow = <i32>(random() * stride);
    for (let row = this.firstRow; row < core.innerRows; row += stride) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) listedFor[list.column[k]] = row;
      found.count = 0;
      core.routes.appendRow(row, core.rowPrice[row], found);
      let drawn: f64 = 0;
      for (let k = 0; k < found.count; k++) {
        const column = found.column[k];
        if (listedFor[column] == row) continue;
        const gain = core.rowPrice[row] - found.cost[k] + core.columnPrice[column];
        const congestion = found.congestion[k] / core.multiplicity(row, column);
        drawn += gain / (2 * max(congestion, this.flows.floor.at(row, column)));
      }
      // One stiff route could claim any amount, and would drown out the other rows.
      missed += min(drawn, 3 * core.supply[row]);
      sampled += core.supply[row];
    }
    return missed > 0 ? missed / sampled : 0;
  }
}
