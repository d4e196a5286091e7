import { reportProgress, timeIsUp } from "./host";

const ROWS_PER_CLOCK = 512;

/** The wrapper names these in the same order. */
export enum Status {
  Optimal,
  Infeasible,
  TimeLimit,
  IterationLimit,
  Stalled,
}

/** The wrapper names these in the same order. */
export enum Algorithm {
  CoordinateAscent,
  Newton,
  NetworkSimplex,
  ShortestPaths,
  Sinkhorn,
  BranchAndBound,
  Sorting,
}

/** The limits and counters of one solve. */
@final
export class Run {
  algorithm: Algorithm = Algorithm.CoordinateAscent;
  iterations: f64 = 0;
  scans: f64 = 0;
  nodes: f64 = 0;
  /** The most bytes that the open nodes of a search tree may take. */
  treeMemory: f64 = 0;
  /** A marginal error to reach even if the tolerance allows more. */
  marginalGoal: f64 = Infinity;
  /** Whether iterations only read the clock, and report no progress. */
  silent: bool = false;
  /** Whether a limit was hit; `limit` then says which. */
  stopped: bool = false;
  limit: Status = Status.Stalled;

  constructor(
    public tolerance: f64,
    public maxIterations: f64,
    /** Whether there is a time limit or a progress callback: calls to the wrapper are skipped otherwise. */
    public watched: bool,
  ) {}

  /** Asks leave for one more iteration, counts it and reports progress. Returns false once a limit is hit. */
  proceed(marginalError: f64, objective: f64 = NaN, lowerBound: f64 = NaN): bool {
    if (this.stopped) return false;
    if (this.iterations >= this.maxIterations) return this.stop(Status.IterationLimit);
    if (this.silent && !this.hasTime()) return false;
    if (
      this.watched &&
      !this.silent &&
      reportProgress(this.iterations, marginalError, objective, lowerBound, this.nodes)
    ) {
      return this.stop(Status.TimeLimit);
    }
    this.iterations++;
    return true;
  }

  /** Checks the clock inside a long iteration. */
  hasTime(): bool {
    if (this.stopped) return false;
    return this.watched && timeIsUp() ? this.stop(Status.TimeLimit) : true;
  }

  /** A pass that runs out of time passes over the remaining rows. */
  @inline hasTimeFor(row: i32): bool {
    return row % ROWS_PER_CLOCK == ROWS_PER_CLOCK - 1 ? this.hasTime() : !this.stopped || row < ROWS_PER_CLOCK;
  }

  /** Whether the time limit has stopped the solve. What is left must then take as few passes over the routes as it can. */
  get late(): bool {
    return this.limit == Status.TimeLimit;
  }

  private stop(limit: Status): bool {
    this.stopped = true;
    this.limit = limit;
    return false;
  }
}
