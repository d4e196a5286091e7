import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Flows } from "./flows";

const ROUGH_STRIDE = 16;
const FEWEST_ROWS = 128;
/** A route whose own congestion is this share of what it has is not raised, but for rounding. */
const UNRAISED = 1 - 1e-15;

/** How far the floor keeps the flows from being optimal for the true congestion. */
@final
export class Distortion {
  /** A bound on the duality gap that it causes, relative to what the plan costs. */
  gap: f64 = 0;
  /** The share of the mass that lies on raised routes away from their anchors. */
  moved: f64 = 0;

  constructor(
    public flows: Flows,
    public priceScale: f64,
  ) {}

  /** A `rough` measure may read only some rows. Returns whether it read them all. */
  measure(rough: bool): bool {
    const flows = this.flows;
    const core = flows.core;
    const list = flows.candidates.list;
    const flow = list.flow;
    const cost = list.cost;
    const congestion = list.congestion;
    const weight = flows.weight;
    const anchor = flows.anchored ? list.anchor : F64.none();
    const stride = rough ? min(ROUGH_STRIDE, 1 + core.innerRows / FEWEST_ROWS) : 1;
    let gap: f64 = 0;
    let moved: f64 = 0;
    let objective = core.offset;
    let congestionCost: f64 = 0;
    for (let row = 0; row < list.rows && flows.floor.raisesAny;) {
      const next = row < core.innerRows ? min(row + stride, core.innerRows) : row + 1;
      const rows: f64 = next - row;
      const mass = core.supply[row];
      for (let k = list.start[row], end = list.start[row + 1]; k < end; k++) {
        const amount = flow[k];
        const own = congestion[k];
        objective += rows * amount * (cost[k] + own * amount);
        congestionCost += rows * own * amount * amount;
        // Most routes are not raised, and this test is the cheaper.
        if (2 * own * weight[k] > UNRAISED) continue;
        const distance = rows * abs(anchor.exists ? amount - anchor[k] : amount);
        const gain = 2 * Lanes.max(0, flows.floor.at(row, list.column[k]) - own) * distance;
        gap += gain * Lanes.min(mass, core.demand[list.column[k]]);
        moved += distance * f64(gain > 0);
      }
      row = next;
    }
    // A constant added to all costs must not loosen the plan, and an objective near 0 must not tighten it for ever.
    const choices = this.priceScale * core.massScale;
    this.gap = gap > 0 ? gap / max(1e-5 * choices, min(abs(objective), 100 * (choices + congestionCost))) : 0;
    this.moved = moved / core.massScale;
    return stride == 1;
  }
}
