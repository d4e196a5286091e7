import { Answer } from "./answer/answer";
import { Certificate } from "./answer/certificate";
import { writePlan } from "./answer/plan";
import { writeWitness } from "./answer/witness";
import { ConvexSolver } from "./convex/solve";
import { solveEntropic } from "./entropic/solve";
import { I32 } from "./memory/views";
import { Feasibility } from "./problem/feasibility";
import { Model } from "./problem/model";
import { reduce } from "./problem/reduce";
import { Side } from "./problem/side";
import { lineariseSingles } from "./problem/singles";
import { Run, Status } from "./run";
import { solveByTree } from "./branch-and-bound/solve";

/** The wrapper names these in the same order. */
export enum Method {
  Auto,
  CoordinateAscent,
  BranchAndBound,
}

/** Whether a side that must be met in full is larger than all of the other. */
function outweighs(side: Side, opposite: Side): bool {
  const excess = side.total - opposite.total;
  return !side.atMost && opposite.atMost && (excess >= 1 || excess > 1e-12 * side.total);
}

export function solveModel(model: Model, method: Method, run: Run): Answer {
  if (model.entropy > 0) return solveEntropic(model, run);
  const answer = new Answer();
  if (outweighs(model.rows, model.columns) || outweighs(model.columns, model.rows)) {
    writeWitness(model, I32.none(), 0, model.rows.atMost, answer);
    return answer;
  }

  if (model.integer && method == Method.Auto && !model.needsBranching) lineariseSingles(model);
  const core = reduce(model);
  let feasibility: Feasibility;
  if (model.placesMayClose || (core.massScale > 0 && (method == Method.BranchAndBound || model.needsBranching))) {
    feasibility = solveByTree(model, core, run, answer);
  } else {
    const solver = new ConvexSolver(model, core, run, new Certificate(model, run, answer));
    answer.status = solver.solve(method == Method.CoordinateAscent) ? Status.Optimal : run.limit;
    feasibility = solver.feasibility;
    if (!feasibility.refuted) writePlan(model, solver.candidates.list, answer);
  }
  if (feasibility.refuted) writeWitness(model, feasibility.cut, core.rows, core.blamesColumns, answer);
  return answer;
}
