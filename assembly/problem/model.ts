import { RouteSource } from "../routes/source";
import { RouteValues } from "../routes/values";
import { Side } from "./side";

/** The user's problem. The longer side should be the rows, so the rows may be the places. */
@final
export class Model {
  integer: bool = false;
  /** Σd. */
  fixedCost: f64 = 0;
  /** No route has a lower congestion, or a higher. */
  leastCongestion: f64 = 0;
  greatestCongestion: f64 = 0;
  /** No route costs less. */
  leastCost: f64 = 0;
  /** Whether some route may be forbidden, absent or capped. If not, a plan surely exists. */
  restricted: bool = false;
  /** α, or 0. */
  entropy: f64 = 0;
  /** Laid out as the costs are. */
  openingCost: RouteValues | null = null;
  /** Whether the sides' prices hold a warm start, and how many routes its plan used. */
  warm: bool = false;
  warmRoutes: f64 = 0;

  constructor(
    public routes: RouteSource,
    public rows: Side,
    public columns: Side,
    /** Whether the rows are the places. */
    public transposed: bool,
  ) {}

  get groups(): Side {
    return this.transposed ? this.columns : this.rows;
  }

  get places(): Side {
    return this.transposed ? this.rows : this.columns;
  }
}
