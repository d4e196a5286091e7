// How a search calls the convex solver.
import { Answer } from "../answer/answer";
import { Certificate } from "../answer/certificate";
import { ConvexSolver } from "../convex/solve";
import { Core } from "../problem/core";
import { Model } from "../problem/model";
import { Run } from "../run";

/** A stopped search may return any flows that it has met as its plan, so they must meet the finest tolerance. */
const MARGINAL_GOAL = 5e-14;

export function convexSolver(model: Model, core: Core, run: Run): ConvexSolver {
  run.marginalGoal = MARGINAL_GOAL;
  return new ConvexSolver(model, core, run, new Certificate(model, run, new Answer()));
}

/** A run for one step of a search: it obeys the clock, and neither counts iterations nor reports progress. */
export function stepOf(run: Run, tolerance: f64): Run {
  const step = new Run(tolerance, Infinity, run.watched);
  step.silent = true;
  step.marginalGoal = MARGINAL_GOAL;
  return step;
}
