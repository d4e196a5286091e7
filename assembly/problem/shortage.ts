import { F64, I32 } from "../memory/views";
import { Sum } from "../numeric/sum";
import { Candidates } from "../routes/candidates";
import { Core } from "./core";
import { MaximumFlow } from "./max-flow";

/** Real masses that miss by less than this share of the total differ only by rounding. */
const ROUNDING_SHARE = 1e-12;

/** The most mass that may go unplaced in a feasible problem. */
export function negligibleMass(core: Core): f64 {
  let total: f64 = 0;
  for (let i = 0; i < core.rows; i++) total += core.supply[i];
  // Idle mass can dwarf the mass that moves, and brings rounding of its own size.
  const rounding = ROUNDING_SHARE * max(core.massScale, 0.01 * total);
  return core.hasWholeMasses() ? min(0.5, rounding) : rounding;
}

/** Decides feasibility by a maximum flow, adding candidates wherever the flow is cut off. */
@final
export class ShortageSearch {
  /** Non-zero for each node (rows, then columns) that unplaced supply can reach. */
  level: I32;
  private left: F64;
  private flow: MaximumFlow;

  constructor(public candidates: Candidates) {
    const flow = new MaximumFlow(candidates);
    this.flow = flow;
    this.level = flow.level;
    this.left = flow.left;
  }

  /**
   * Returns whether the problem is infeasible; the nodes with a `level` are then the proof. Otherwise the candidates
   * hold a feasible plan, in place of the one they had, unless time ran out.
   */
  findsShortage(): bool {
    const candidates = this.candidates;
    const core = candidates.core;
    const negligible = negligibleMass(core);
    const dust = negligible / (core.rows + core.columns);
    this.left.copyFrom(core.supply, core.rows);
    this.left.from(core.rows).copyFrom(core.demand, core.columns);
    candidates.list.flow.fill(candidates.list.count, 0);
    while (this.flow.maximise(dust)) {
      let unplaced: f64 = 0;
      for (let row = 0; row < core.rows; row++) unplaced += this.left[row];
      if (unplaced <= negligible) return false;
      if (core.blamesColumns) this.flow.markUnableToFill(dust);
      candidates.bridge(this.level);
      if (candidates.added == 0) return !candidates.run.stopped && this.cutIsShort(negligible);
    }
    return false;
  }

  /** Takes any shortage off the core's masses, which then have a plan. */
  dropShortage(): void {
    if (!this.findsShortage()) return;
    const core = this.candidates.core;
    for (let i = 0; i < core.rows; i++) core.supply[i] = max(0, core.supply[i] - this.left[i]);
    for (let j = 0; j < core.columns; j++) core.demand[j] = max(0, core.demand[j] - this.left[core.rows + j]);
  }

  /** Judges the cut by the masses themselves, since the flow's sums have been rounded many times. */
  private cutIsShort(negligible: f64): bool {
    const core = this.candidates.core;
    const list = this.candidates.list;
    const short = new Sum();
    for (let j = 0; j < core.columns; j++) if (this.level[core.rows + j]) short.add(-core.demand[j]);
    for (let row = 0; row < core.rows; row++) {
      if (!this.level[row]) continue;
      short.add(core.supply[row]);
      for (let k = list.start[row]; k < list.start[row + 1]; k++) {
        if (!this.level[core.rows + list.column[k]]) short.add(-list.capacityOf(k));
      }
    }
    return short.value > 0.5 * negligible;
  }
}
