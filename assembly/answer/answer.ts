import { F64, I32 } from "../memory/views";
import { Status } from "../run";

/** Why there is no plan. The wrapper names these in the same order. */
export enum Reason {
  GroupsUnplaced,
  PlacesUnfilled,
  MinimumUnmet,
  /** A search proved that no plan obeys the rules that it branches on. */
  RulesConflict,
}

/** What the wrapper reads back, in the user's terms and order. */
@final
export class Answer {
  status: Status = Status.Stalled;
  objective: f64 = 0;
  lowerBound: f64 = 0;
  gap: f64 = 0;
  marginalError: f64 = 0;
  /** Where penalties dwarf the other costs: the gap as a share of those alone. */
  restGap: f64 = 0;
  /** The highest cost among the used routes. */
  costliest: f64 = 0;
  /** The plan's entries; for an infeasible problem, `from` lists groups and `to` places. */
  fromCount: i32 = 0;
  toCount: i32 = 0;
  from: I32 = I32.none();
  to: I32 = I32.none();
  flow: F64 = F64.none();
  supplyPrices: F64 = F64.none();
  demandPrices: F64 = F64.none();
  unserved: F64 = F64.none();
  spare: F64 = F64.none();
  shortfall: f64 = 0;
  reason: Reason = Reason.GroupsUnplaced;
}
