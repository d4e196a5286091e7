// Masses that are targets. The limits of limits.ts are sure but loose: together they can be the total mass once for each
// line, and the slack under them would drown the flows that matter. So tight limits are tried first, and widened where
// they bind. Only the certificate at the sure limits counts.
import { Certificate } from "../answer/certificate";
import { F64 } from "../memory/views";
import { exportPrices } from "../problem/reduce";
import { Side } from "../problem/side";
import { RouteList } from "../routes/list";
import { Attempt, FINEST_TOLERANCE } from "./attempt";

/** At first a line may exceed its target by this many mean loads. */
const FIRST_HEADROOM = 4.0;
const WIDENING = 8.0;

@final
class TrialLimits {
  private sure: F64;
  private trial: F64;

  constructor(
    private side: Side,
    opposite: Side,
    integer: bool,
  ) {
    this.sure = side.most;
    this.trial = side.most.resized(side.count, side.count);
    const people = max(side.total, opposite.leastTotal);
    for (let k = 0; k < side.count && side.mayExceed && people > 0; k++) {
      const guess = max(side.mass[k], side.leastOf(k)) + (FIRST_HEADROOM * people) / side.count;
      this.trial[k] = min(this.sure[k], integer ? ceil(guess) : guess);
    }
  }

  impose(): void {
    this.side.limit(this.trial);
  }

  lift(): void {
    this.side.limit(this.sure);
  }

  /** Widens the limits of the lines with little slack left, or without `slack` all. Returns whether any has grown. */
  widen(slack: F64): bool {
    let widened = false;
    for (let k = 0; k < this.side.count; k++) {
      const limit = this.trial[k];
      if (limit == this.sure[k] || (slack.exists && slack[k] > 0.25 * limit)) continue;
      this.trial[k] = min(this.sure[k], WIDENING * limit);
      widened = true;
    }
    return widened;
  }
}

/** The flows between the extra lines and the others: the rows' first, then the columns'. */
function slacksOf(plan: RouteList, rows: i32, columns: i32): F64 {
  const slack = F64.filled(rows + columns, 0);
  for (let row = 0; row < plan.rows; row++) {
    for (let k = plan.start[row]; k < plan.start[row + 1]; k++) {
      const column = plan.column[k];
      if (row < rows != column < columns) slack[row < rows ? row : rows + column] = plan.flow[k];
    }
  }
  return slack;
}

export function solveWithTargets(certificate: Certificate, sweepsOnly: bool, tolerance: f64): Attempt {
  const model = certificate.model;
  if (!model.rows.mayExceed && !model.columns.mayExceed) return new Attempt(certificate, sweepsOnly, tolerance);
  const rows = new TrialLimits(model.rows, model.columns, model.integer);
  const columns = new TrialLimits(model.columns, model.rows, model.integer);
  while (true) {
    rows.impose();
    columns.impose();
    const attempt = new Attempt(certificate, sweepsOnly, tolerance);
    const provedWithin = attempt.proved;
    rows.lift();
    columns.lift();
    let widened: bool;
    if (attempt.refuted) {
      attempt.write();
      if (certificate.answer.shortfall > 0) return attempt;
      widened = bool(i32(rows.widen(F64.none())) | i32(columns.widen(F64.none())));
    } else {
      exportPrices(model, attempt.core);
      attempt.proved = certificate.check(attempt.plan);
      if (attempt.proved || certificate.run.stopped) return attempt;
      const slack = slacksOf(attempt.plan, model.rows.count, model.columns.count);
      widened = bool(i32(rows.widen(slack)) | i32(columns.widen(slack.from(model.rows.count))));
      attempt.warmNext();
    }
    if (widened) continue;
    // No limit binds, but at the sure ones an error in the prices costs the bound more.
    if (!provedWithin || tolerance <= FINEST_TOLERANCE) return attempt;
    tolerance = max(FINEST_TOLERANCE, 0.01 * tolerance);
  }
}
