import { F64, I32 } from "../memory/views";
import { RouteSource } from "../routes/source";
import { RouteValues } from "../routes/values";
import { Side } from "./side";

/** An earlier plan in the model's rows and columns, in no order. It may break any rule, and use forbidden routes. */
@final
export class WarmPlan {
  constructor(
    public count: i32,
    public row: I32,
    public column: I32,
    public flow: F64,
  ) {}
}

/** The user's problem. The longer side should be the rows, so the rows may be the places. */
@final
export class Model {
  integer: bool = false;
  /** Σd. */
  fixedCost: f64 = 0;
  /** No route has a lower congestion, or a higher. */
  leastCongestion: f64 = 0;
  greatestCongestion: f64 = 0;
  /** No route costs less, and no allowed one more. */
  leastCost: f64 = 0;
  greatestCost: f64 = Infinity;
  /** Whether some route may be forbidden, absent or capped. If not, a plan surely exists. */
  restricted: bool = false;
  /** α, or 0. */
  entropy: f64 = 0;
  /** Laid out as the costs are. */
  openingCost: RouteValues | null = null;
  /** Laid out as the costs are, and whole if flows are. A group that is smaller need only stay together. */
  minimumFlow: RouteValues | null = null;
  /** At most the number of places. */
  maxOpenPlaces: i32 = 0;
  /** Only for branch-and-bound. */
  warmPlan: WarmPlan | null = null;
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

  get placesMayClose(): bool {
    return this.places.openingCost.exists;
  }

  /** Whether some rule or cost is not convex. */
  get needsBranching(): bool {
    return this.openingCost != null || this.minimumFlow != null || this.placesMayClose;
  }

  get groups(): Side {
    return this.transposed ? this.columns : this.rows;
  }

  get places(): Side {
    return this.transposed ? this.rows : this.columns;
  }
}
