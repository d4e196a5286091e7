import { Certificate } from "../answer/certificate";
import { writePlan } from "../answer/plan";
import { dot } from "../algebra/laplacian";
import { I32 } from "../memory/views";
import { DenseRoutes } from "../routes/dense";
import { ln } from "./elementary";
import { Kernel } from "./kernel";

/** The kernel's flows. They may cover every route, so they are priced in one pass and, if possible, never copied. */
@final
export class Plan {
  /** Whether some flow has underflowed to 0. */
  private hasZeros: bool = false;

  constructor(
    public kernel: Kernel,
    public certificate: Certificate,
  ) {}

  /** Overwrites K with the flows, and gives the certificate their objective and marginal error. */
  price(): void {
    const kernel = this.kernel;
    const core = kernel.core;
    const list = kernel.list;
    const certificate = this.certificate;
    const model = certificate.model;
    const flow = list.flow;
    const column = list.column;
    const scaling = kernel.scaling;
    const received = kernel.load;
    received.fill(list.columns, 0);
    certificate.objective.clear();
    // Taking magnitudes only of sums understates the gross, which makes the proof stricter.
    let gross = abs(model.fixedCost);
    // Σπ ln π, as ln π = ln K + the row's ln u + the column's drift.
    let logTerms: f64 = 0;
    let missed: f64 = 0;
    for (let row = 0; row < list.rows; row++) {
      const first = list.start[row];
      const end = list.start[row + 1];
      const rowScaling = core.supply[row] * kernel.factorOf(row);
      let sent: f64 = 0;
      for (let k = first; k < end; k++) {
        const j = column[k];
        const amount = flow[k] * scaling[j] * rowScaling;
        flow[k] = amount;
        sent += amount;
        received[j] = received[j] + amount;
        if (amount == 0) this.hasZeros = true;
      }
      const paid = dot(flow.from(first), list.cost.from(first), end - first);
      certificate.objective.add(paid);
      gross += abs(paid);
      logTerms += dot(flow.from(first), kernel.exponent.from(first), end - first) + sent * ln(rowScaling);
      const unserved =
        model.rows.atMost && (first == end || kernel.isCapped(row)) ? max(0, core.supply[row] - sent) : 0;
      model.rows.idle[row] = unserved;
      certificate.objective.add(model.rows.idleCostOf(row) * unserved);
      gross += abs(model.rows.idleCostOf(row) * unserved);
      if (unserved == 0) missed += abs(sent - core.supply[row]);
    }
    for (let j = 0; j < list.columns; j++) {
      const spare = model.columns.atMost ? max(0, model.columns.mass[j] - received[j]) : 0;
      model.columns.idle[j] = spare;
      if (spare == 0) missed += abs(received[j] - core.demand[j]);
    }
    const entropyCost = model.entropy * (logTerms + dot(received, kernel.drift, list.columns));
    certificate.objective.add(model.fixedCost + entropyCost);
    certificate.gross = gross + abs(entropyCost);
    certificate.answer.marginalError = missed > 0 ? missed / model.rows.total : 0;
  }

  write(): void {
    const list = this.kernel.list;
    const model = this.certificate.model;
    const answer = this.certificate.answer;
    const from = I32.allocate(list.count);
    const cost = list.cost;
    let costliest: f64 = 0;
    for (let row = 0; row < list.rows; row++) {
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        from[k] = row;
        if (cost[k] > costliest && list.flow[k] > 0) costliest = cost[k];
      }
    }
    answer.costliest = costliest;
    // Only a matrix lists each row's routes by rising column.
    if (this.hasZeros || !(model.routes instanceof DenseRoutes)) {
      writePlan(model, list, answer);
      return;
    }
    answer.fromCount = answer.toCount = list.count;
    answer.from = from;
    answer.to = list.column;
    answer.flow = list.flow;
    answer.supplyPrices = model.rows.price;
    answer.demandPrices = model.columns.price;
    answer.unserved = model.rows.idle;
    answer.spare = model.columns.idle;
  }
}
