// A flood: a column with few routes rises past a great many, and takes their rows from all the other columns.
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { FLOODED_LOAD } from "../tuning";
import { Flows } from "./flows";

/** Each flooded column may hide others. A later round looks only for floods that are so many times larger. */
const ROUNDS = 4;
const STRICTER: f64 = 3;
/** Floods whose excess is below this share of the error are not worth a pass. */
const NEGLIGIBLE_SHARE = 0.03;

function isFlooded(flows: Flows, column: i32, load: f64): bool {
  const core = flows.core;
  return -flows.residual[column] > load * Lanes.max(core.demand[column], core.massScale / core.columns);
}

/**
 * Lowers the columns that the last move flooded, and adds the changes to `direction` if there is one. A sweep would
 * barely lower them, as their rows' prices have fallen to meet them, so they are balanced as if those had not.
 */
export function curbFloods(flows: Flows, direction: F64): void {
  const core = flows.core;
  const shift = flows.columnShift;
  for (let round = 0, load = FLOODED_LOAD; round < ROUNDS; round++, load *= STRICTER) {
    let excess: f64 = 0;
    for (let j = 0; j < core.columns; j++) if (isFlooded(flows, j, load)) excess -= flows.residual[j];
    if (!(excess > NEGLIGIBLE_SHARE * flows.error * core.massScale)) return;
    flows.candidates.indexColumns();
    for (let j = 0; j < core.columns; j++) {
      shift[j] = isFlooded(flows, j, load) ? min(0, flows.exactColumnShift(j, true)) : 0;
      if (direction.exists) direction[j] = direction[j] + shift[j];
    }
    flows.move(shift, 1, true);
  }
}
