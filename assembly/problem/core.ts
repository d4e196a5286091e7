import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { BorderedRoutes } from "../routes/bordered";
import { RouteList } from "../routes/list";
import { PointRoutes } from "../routes/points";
import { RouteSource } from "../routes/source";
import { Prices } from "./prices";

/** Rows to a column, and routes to a line. */
const TALL = 6;
export const SPARSE = 12;

/** The one form that kernels solve: balanced, with a cost, a congestion and a capacity on each route. */
@final
export class Core {
  rows: i32;
  columns: i32;
  /** The rows and columns before the extra ones that take up slack. */
  innerRows: i32;
  innerColumns: i32;
  readonly prices: Prices;
  /** The same, for reading. */
  readonly rowPrice: F64;
  readonly columnPrice: F64;
  /** Added to the routes' costs, this gives the user's objective. */
  offset: f64 = 0;
  /** Marginal errors are measured against this. */
  massScale: f64 = 0;
  /** The mass scale's share of a line of the longer side. */
  typicalMass: f64 = 0;
  leastCongestion: f64 = 0;
  greatestCongestion: f64 = 0;
  /** The least apart from the routes that take up slack. */
  leastInnerCongestion: f64 = 0;
  /** Whether infeasibility is to be explained by columns that cannot be filled, not rows that cannot be placed. */
  blamesColumns: bool = false;
  /** Whether the routes that take up slack have congestion. */
  curvedSlack: bool = false;
  /** Whether there may be no plan. */
  restricted: bool = false;
  /** In a sample of a larger problem: how many lines like itself each line stands for. */
  rowMultiplicity: F64 = F64.none();
  columnMultiplicity: F64 = F64.none();

  constructor(
    public routes: RouteSource,
    public supply: F64,
    public demand: F64,
    shared: Prices | null = null,
  ) {
    const prices = shared ? shared : new Prices(routes, supply, demand);
    this.rows = routes.rows;
    this.columns = routes.columns;
    this.innerRows = routes.rows;
    this.innerColumns = routes.columns;
    this.prices = prices;
    this.rowPrice = prices.row;
    this.columnPrice = prices.column;
  }

  /** Whether there are many rows to a column. */
  get isTall(): bool {
    return this.innerRows > TALL * this.innerColumns;
  }

  /** Whether there are so few routes that a list may as well hold them all. */
  get isSparse(): bool {
    return this.routes.size < <f64>SPARSE * (this.rows + this.columns);
  }

  /** Whether it is classical optimal transport: no route has congestion or a capacity. */
  get isClassical(): bool {
    return this.greatestCongestion == 0 && !this.routes.bounded;
  }

  /** The inner routes, if they join points. */
  get points(): PointRoutes | null {
    const routes = this.routes instanceof BorderedRoutes ? changetype<BorderedRoutes>(this.routes).inner : this.routes;
    return routes instanceof PointRoutes ? changetype<PointRoutes>(routes) : null;
  }

  /** The same problem, which shares this one's prices, for methods that pass over congestion when there is none. */
  withoutCongestion(): Core {
    const core = this.like(this.routes, this.supply, this.demand, this.prices);
    core.leastCongestion = core.leastInnerCongestion = core.greatestCongestion = 0;
    return core;
  }

  /** A problem with other lines, but the same extra ones and the same scales. */
  like(routes: RouteSource, supply: F64, demand: F64, prices: Prices | null = null): Core {
    const core = new Core(routes, supply, demand, prices);
    core.innerRows = routes.rows - (this.rows - this.innerRows);
    core.innerColumns = routes.columns - (this.columns - this.innerColumns);
    core.massScale = this.massScale;
    core.typicalMass = this.typicalMass;
    core.restricted = this.restricted;
    core.leastCongestion = this.leastCongestion;
    core.greatestCongestion = this.greatestCongestion;
    core.leastInnerCongestion = this.leastInnerCongestion;
    return core;
  }

  @inline multiplicity(row: i32, column: i32): f64 {
    return this.rowMultiplicity.exists ? this.rowMultiplicity[row] * this.columnMultiplicity[column] : 1;
  }

  /** How many typical lines a row is worth, and so how many times more routes it may need; at least 1. */
  @inline sizeOf(row: i32): f64 {
    const multiplicity = this.rowMultiplicity.exists ? this.rowMultiplicity[row] : 1;
    return Lanes.max(1, Lanes.min(this.supply[row], this.massScale) / (multiplicity * this.typicalMass));
  }

  /** How many routes a row should get, where a typical one gets `typical`. */
  @inline routesFor(row: i32, typical: f64): i32 {
    return <i32>Lanes.min(this.columns, typical * this.sizeOf(row));
  }

  /** Makes each of a row's routes, from `first` on, stand for as many side by side as its multiplicity says. */
  bundle(row: i32, list: RouteList, first: i32): void {
    for (let k = first; k < list.count; k++) {
      const multiplicity = this.multiplicity(row, list.column[k]);
      list.congestion[k] = list.congestion[k] / multiplicity;
      if (list.bounded) list.capacity[k] = list.capacity[k] * multiplicity;
    }
  }

  /** Whether it joins points that all have one mass. The simplex method's tree then stays shallow. */
  matchesPoints(): bool {
    for (let i = 0; i < this.innerRows; i++) if (this.supply[i] != this.demand[0]) return false;
    for (let j = 0; j < this.innerColumns; j++) if (this.demand[j] != this.supply[0]) return false;
    return this.points != null;
  }

  /** Whether every mass is a whole number, and small enough to add exactly. */
  hasWholeMasses(): bool {
    return allWhole(this.supply, this.rows) && allWhole(this.demand, this.columns);
  }
}

function allWhole(mass: F64, count: i32): bool {
  for (let k = 0; k < count; k++) if (mass[k] != floor(mass[k]) || mass[k] > F64_MAX_WHOLE) return false;
  return true;
}

const F64_MAX_WHOLE = 9007199254740992.0;
