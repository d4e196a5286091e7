import { Feasibility } from "../problem/feasibility";
import { Run } from "../run";

/** How a stage of the convex solver ended. */
export enum Outcome {
  /** It reached what it was asked for. */
  Converged,
  /** No plan exists, and the solve's `Feasibility` holds the cut that proves it. */
  Infeasible,
  /** The run's limit on time or iterations was hit. */
  Stopped,
  /** It has gone as far as its method can. Another may go on from there. */
  Stalled,
}

/** The outcome of a stage that cannot go on. */
export function givenUp(run: Run, feasibility: Feasibility | null): Outcome {
  if (feasibility && feasibility.refuted) return Outcome.Infeasible;
  return run.stopped ? Outcome.Stopped : Outcome.Stalled;
}
