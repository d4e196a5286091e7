import type { PerRoute, Plan, Problem, Routes } from "../types.js";

/** Flows that were seen, and what may explain them. The sizes of groups and places are the flows' own sums. */
export interface Observations {
  /** The people seen on each route. */
  observed: PerRoute | Plan;
  /** The part of a route's cost whose weight is 1, which sets the unit. `Infinity` forbids the route. */
  cost: PerRoute;
  /** Each adds weight × feature to the cost. */
  costFeatures?: Record<string, PerRoute>;
  /** Congestion is the sum of weight × feature. Default `{ epsilon: 1/(2μν) }`, as in `weightedCongestion`. */
  congestionFeatures?: Record<string, PerRoute>;
  routes?: Routes;
  /** The number of groups. Needed only if no plan, array of rows or list of routes shows it. */
  rows?: number;
  /** The number of places, likewise. */
  columns?: number;
}

export interface EstimateProgress {
  /** `"bias"` is the correction of sampled counts. */
  stage: "fit" | "bias";
  /** Solves finished so far. */
  solves: number;
  /** Seconds since the call began. */
  time: number;
}

export interface EstimateOptions {
  /** `"quadratic"`, the default, fits congestion. `"entropic"` fits `entropy` in its place. */
  model?: "quadratic" | "entropic";
  /** `"exact"`, the default, takes the flows as they are. `"sampled"` takes each for a Poisson count. */
  counts?: "exact" | "sampled";
  /** Chooses the simulated samples that correct sampled counts; default 0. */
  seed?: number;
  /** Called after each solve, and during a long one. It may throw, which ends the fit with that error. */
  onProgress?: (progress: EstimateProgress) => void;
}

export interface Weight {
  value: number;
  /** NaN if the flows are too few to show their noise. */
  standardError: number;
}

export interface Fit {
  /** The root mean square error over the allowed routes, divided by their mean flow. 0 is perfect. */
  srmse: number;
  /** Σ min(observed, fitted) / Σ observed. 1 is perfect. */
  commonPart: number;
  /** 1 − the squared error / the observed flows' own variation over the allowed routes. 1 is perfect. */
  rSquared: number;
}

/** Per-route fields are flat: row-major, or one entry a listed route. */
export interface FittedProblem extends Problem {
  supply: Float64Array;
  demand: Float64Array;
  cost: Float64Array;
  congestion?: Float64Array;
}

export interface Estimate {
  costWeights: Record<string, Weight>;
  /** Empty for the entropic model. */
  congestionWeights: Record<string, Weight>;
  /** α, for the entropic model. */
  entropy?: Weight;
  /**
   * What the standard errors assume. `"poisson"`: each flow is an independent Poisson count. `"residual"`: flows err
   * independently, each by about as much as the fit misses it.
   */
  noise: "poisson" | "residual";
  fit: Fit;
  /** The optimal plan of `problem`. */
  plan: Plan;
  /** The fitted model with the observed sizes, ready for `solve`. */
  problem: FittedProblem;
  warnings: string[];
  stats: {
    /** Newton steps. */
    steps: number;
    solves: number;
    /** In seconds. */
    time: number;
  };
}
