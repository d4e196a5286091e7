import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Candidates } from "../routes/candidates";
import { Flows } from "./flows";

/** Keeps the candidates in step with the prices: sets each line's margin, and tells when a scan is due. */
@final
export class Screen {
  /** The mean gain of a unit of flow, and the number of routes in use, at the last `measure`. */
  depth: f64 = 0;
  used: f64 = 0;
  /** Whether the last scan left a line with mass but no route. */
  stranded: bool = false;
  private candidates: Candidates;
  private scannedRowPrice: F64;
  private scannedColumnPrice: F64;
  private columnWork: F64;

  constructor(public flows: Flows) {
    this.candidates = flows.candidates;
    this.scannedRowPrice = F64.allocate(flows.core.rows);
    this.scannedColumnPrice = F64.allocate(flows.core.columns);
    this.columnWork = F64.allocate(flows.core.columns);
  }

  /** Scans with the margins as they are. */
  scan(): void {
    const core = this.flows.core;
    this.candidates.refresh();
    if (this.liftBareLines()) {
      this.candidates.refresh();
      this.stranded = this.liftBareLines();
    }
    this.flows.load();
    this.scannedRowPrice.copyFrom(core.rowPrice, core.rows);
    this.scannedColumnPrice.copyFrom(core.columnPrice, core.columns);
  }

  rescan(): void {
    this.fitMargins();
    this.scan();
  }

  /** The share of candidates whose gain has moved further than their margins since the scan. */
  drift(): f64 {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const moved = this.columnWork;
    for (let j = 0; j < core.columns; j++) moved[j] = core.columnPrice[j] - this.scannedColumnPrice[j];
    let beyond = 0;
    let checked = 1;
    // Long lists are only sampled.
    for (let row = 0, stride = 1 + (list.count >> 13); row < core.rows; row += stride) {
      const rowMoved = core.rowPrice[row] - this.scannedRowPrice[row];
      const rowMargin = candidates.rowMargin[row];
      const end = list.start[row + 1];
      for (let k = list.start[row]; k < end; k++) {
        const column = list.column[k];
        beyond += i32(abs(rowMoved + moved[column]) > rowMargin + candidates.columnMargin[column]);
      }
      checked += end - list.start[row];
    }
    return <f64>beyond / checked;
  }

  measure(): void {
    const flow = this.candidates.list.flow;
    const weight = this.flows.weight;
    let used = 0;
    let gains: f64 = 0;
    let total: f64 = 0;
    for (let k = 0, count = this.candidates.list.count; k < count; k++) {
      used += i32(flow[k] > 0);
      gains += (flow[k] * flow[k]) / weight[k];
      total += flow[k];
    }
    this.used = used;
    this.depth = total > 0 ? gains / total : 0;
  }

  /** A line's margin follows the gains of its flows, but shrinks only while the list is longer than it need be. */
  private fitMargins(): void {
    const candidates = this.candidates;
    const core = candidates.core;
    const list = candidates.list;
    const weight = this.flows.weight;
    this.measure();
    const budget = 1.5 * this.used + 4 * min(core.rows, core.columns) + 0.3 * max(core.rows, core.columns);
    const shrink = max(0.2, min(1.5, (budget - this.used) / max(1, list.count - this.used)));
    const share = 0.25;
    const columnGains = this.columnWork;
    columnGains.fill(core.columns, 0);
    for (let row = 0; row < core.rows; row++) {
      let gains: f64 = 0;
      let sent: f64 = 0;
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const gain = (list.flow[k] * list.flow[k]) / weight[k];
        gains += gain;
        sent += list.flow[k];
        columnGains[list.column[k]] = columnGains[list.column[k]] + gain;
      }
      if (!(sent > 0)) continue;
      // A row whose candidates are all full needs more of them.
      const starved = list.bounded && sent < (1 - 1e-12) * core.supply[row];
      candidates.rowMargin[row] = Lanes.max((starved ? 4 : shrink) * candidates.rowMargin[row], (share * gains) / sent);
    }
    for (let j = 0; j < core.columns; j++) {
      const load = Lanes.max(core.demand[j], core.demand[j] - this.flows.residual[j]);
      if (load > 0)
        candidates.columnMargin[j] = Lanes.max(shrink * candidates.columnMargin[j], (share * columnGains[j]) / load);
    }
  }

  /** Raises the price of each line with no candidate until its best route breaks even. Returns whether any was. */
  private liftBareLines(): bool {
    const candidates = this.candidates;
    const core = candidates.core;
    let bareRows = false;
    let bareColumns = false;
    for (let i = 0; i < core.rows; i++) {
      if (!(core.supply[i] > 0) || candidates.list.start[i] < candidates.list.start[i + 1]) continue;
      if (!bareRows) core.routes.rowMinima(core.columnPrice, this.scannedRowPrice);
      bareRows = true;
      if (this.scannedRowPrice[i] < Infinity) core.rowPrice[i] = this.scannedRowPrice[i];
    }
    for (let j = 0; j < core.columns; j++) {
      if (!(core.demand[j] > 0) || candidates.columnStart[j] < candidates.columnStart[j + 1]) continue;
      if (!bareColumns) core.routes.columnMinima(core.rowPrice, this.scannedColumnPrice);
      bareColumns = true;
      if (this.scannedColumnPrice[j] < Infinity) core.columnPrice[j] = this.scannedColumnPrice[j];
    }
    return bareRows || bareColumns;
  }
}
