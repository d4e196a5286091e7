export type NumberArray =
  | readonly number[]
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray;

/** One number for all routes, an array of rows, or a flat row-major array. With `routes`: one entry a listed route. */
export type PerRoute = number | NumberArray | readonly NumberArray[];

/** Routes in any order: route k leads from group `from[k]` to place `to[k]`. */
export interface Routes {
  from: NumberArray;
  to: NumberArray;
}

/** Coordinates in place of `cost`: a route costs the distance between its ends. */
export interface Points {
  /** One point a group, of any number of coordinates: an array of points, or a flat array. */
  supply: NumberArray | readonly NumberArray[];
  /** One point a place. */
  demand: NumberArray | readonly NumberArray[];
  /**
   * Default `"euclidean"`. `"manhattan"` adds the distances along each axis. `"great-circle"` takes
   * [latitude, longitude] in degrees and gives kilometres.
   */
  metric?: "euclidean" | "squared-euclidean" | "great-circle" | "manhattan";
}

/** Congestion for `points`: aᵢⱼ = perGroup[i] + perPlace[j] + perDistance × cᵢⱼ. */
export interface PointCongestion {
  perGroup?: number | NumberArray;
  perPlace?: number | NumberArray;
  perDistance?: number;
}

/** Minimise Σ d + cπ + aπ² over plans π ≥ 0 whose rows sum to `supply` and whose columns sum to `demand`. */
export interface Problem {
  /** μ: the size of each group. */
  supply: NumberArray;
  /** ν: the size of each place. */
  demand: NumberArray;
  /** c, of any sign; `Infinity` forbids the route. Required unless `points` is given. */
  cost?: PerRoute;
  /** a ≥ 0; default 0. */
  congestion?: PerRoute | PointCongestion;
  /** d, paid whether or not the route is used. */
  fixedCost?: PerRoute;
  /** The most that a route carries; default `Infinity`. */
  capacity?: PerRoute;
  /** Paid only on a route that is used; ≥ 0. */
  openingCost?: PerRoute;
  /** The allowed routes; default all. */
  routes?: Routes;
  points?: Points;
  /** Whole-number flows. */
  integer?: boolean;
  /** α > 0: adds α Σ π ln π. */
  entropy?: number;
  /** `"demand-at-most"` lets places stay part empty, `"supply-at-most"` lets people stay unserved. */
  balance?: "exact" | "demand-at-most" | "supply-at-most";
  /** bⱼ ≥ 0, one number or one a place: adds bⱼ × (the place's load)². */
  crowding?: number | NumberArray;
  /** One number or one a group: people may stay unserved at this price each. */
  unservedCost?: number | NumberArray;
  /** Routes whose cost c is higher are forbidden. */
  maxCost?: number;
  /** Pairs of a group and a place that may not be used. */
  forbidden?: Routes;
  /** One number or one a place: the fewest people at an open place. */
  minimumLoad?: number | NumberArray;
  /**
   * ε ≥ 0, one number or one a group: `supply` becomes a target, and the plan pays ε(sent − μ)². A group may send more
   * than its size, unless `"supply-at-most"` or `unservedCost` is given too.
   */
  supplyPenalty?: number | NumberArray;
  /**
   * δ ≥ 0, one number or one a place: `demand` becomes a target, and the plan pays δ(load − ν)². A place may take more
   * than its size, unless `"demand-at-most"` is given too.
   */
  demandPenalty?: number | NumberArray;
  /** One number or one a place, ≥ 0: paid for each open place. With it, places may close. */
  placeOpeningCost?: number | NumberArray;
  /** The most places that may be open. With it, places may close. */
  maxOpenPlaces?: number;
  /** The indices of places that are open whatever it costs. */
  mustOpen?: NumberArray;
  /** A used route carries at least this, or its whole group if that is smaller. `Infinity` keeps groups together. */
  minimumFlow?: PerRoute;
}

export type Method = "auto" | "coordinate-ascent" | "branch-and-bound";

export interface Progress {
  iterations: number;
  /** Seconds since the call began. */
  time: number;
  /** Σ|marginal error| / Σμ of the current iterate. */
  marginalError: number;
  /** Branch-and-bound only: the cost of the best plan so far. */
  objective?: number;
  /** Branch-and-bound only: no plan costs less. */
  lowerBound?: number;
  /** Branch-and-bound only: the nodes searched. */
  nodes?: number;
}

export interface SolveOptions {
  /** The relative gap and marginal error at which a plan counts as optimal; default 1e-9. */
  tolerance?: number;
  method?: Method;
  /** In seconds. */
  timeLimit?: number;
  /** Counts sweeps, Newton steps, batches of pivots or paths, and tree nodes. */
  maxIterations?: number;
  /** The most bytes that the open nodes of branch-and-bound may take; default 256 MiB. */
  treeMemory?: number;
  /** An earlier solution of a problem of the same shape. An infeasible one is ignored. */
  warmStart?: Solution;
  onProgress?: (progress: Progress) => void;
}

/** The positive flows, in row-major order: `flow[k]` goes from group `from[k]` to place `to[k]`. */
export interface Plan {
  rows: number;
  columns: number;
  from: Int32Array;
  to: Int32Array;
  flow: Float64Array;
}

export interface Stats {
  /** The method that finished the solve. */
  method:
    "coordinate-ascent" | "newton" | "network-simplex" | "shortest-paths" | "sinkhorn" | "branch-and-bound" | "sorting";
  iterations: number;
  /** Passes over all routes. */
  scans: number;
  /** Branch-and-bound nodes searched; 0 for other methods. */
  nodes: number;
  /** In seconds. */
  time: number;
}

export interface PlannedSolution {
  /**
   * `"optimal"`: `gap` and `marginalError` are within the tolerance. `"time-limit"`, `"iteration-limit"`: that option
   * stopped the solve. `"stalled"`: rounding, or `treeMemory`, left no way to improve. Unless it is optimal, the plan
   * may miss its marginals: read `marginalError`. A search that stops before it has any plan that obeys the rules
   * returns an empty plan, an `objective` of `Infinity` and a warning.
   */
  status: "optimal" | "time-limit" | "iteration-limit" | "stalled";
  /** What `plan` costs. */
  objective: number;
  /** No plan costs less. */
  lowerBound: number;
  /** |objective − lowerBound|, relative to the objective. */
  gap: number;
  /** Σ|marginal error| / Σμ. */
  marginalError: number;
  plan: Plan;
  /** ξ. Under exact balance, prices are shifted so that the (first) largest place has price 0. */
  supplyPrices: Float64Array;
  /** λ. Without crowding, what one more seat changes the objective by. */
  demandPrices: Float64Array;
  /** For each group, the people left without a place; zeros unless the problem allows that. */
  unserved: Float64Array;
  /** For each place, the seats left empty; zeros unless the problem allows that. */
  spare: Float64Array;
  /** Only where places may close: those that have people or are in `mustOpen`, in rising order. */
  openPlaces?: Int32Array;
  warnings: string[];
  stats: Stats;
}

export interface InfeasibleSolution {
  status: "infeasible";
  /**
   * `"groups-unplaced"`: `groups` cannot all be placed, and `places` are those open to them.
   * `"places-unfilled"` (only where people may stay unserved): `places` cannot all be filled, and `groups` are those
   * that can reach them.
   * `"minimum-unmet"`: `places` cannot all get their `minimumLoad`, and `groups` are those that can reach them.
   * `"rules-conflict"`: a search proved that no plan obeys `maxOpenPlaces`, `minimumFlow` and the `minimumLoad` of
   * places that may close. `groups` are those that fit into no flows of `minimumFlow`. If there are none, and the most
   * seats that may open are too few, `places` are those that have them. Otherwise both are empty, and `shortfall` is 0.
   */
  reason: "groups-unplaced" | "places-unfilled" | "minimum-unmet" | "rules-conflict";
  groups: Int32Array;
  places: Int32Array;
  /** How many people (or seats) of that set are left over in any plan. */
  shortfall: number;
  warnings: string[];
  stats: Stats;
}

export type Solution = PlannedSolution | InfeasibleSolution;
