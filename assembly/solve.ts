import { Answer, Reason } from "./answer/answer";
import { Certificate } from "./answer/certificate";
import { writeConflict } from "./answer/conflict";
import { refuteByTotals, writeWitness } from "./answer/witness";
import { solveEntropic } from "./entropic/solve";
import { limitLoads } from "./problem/limits";
import { Model } from "./problem/model";
import { reduce } from "./problem/reduce";
import { solveConvex } from "./reductions/solve";
import { measureRestGap } from "./reductions/tiers/unnarrowed";
import { Run, Status } from "./run";
import { solveByTree } from "./branch-and-bound/solve";

/** The wrapper names these in the same order. */
export enum Method {
  Auto,
  CoordinateAscent,
  BranchAndBound,
}

export function solveModel(model: Model, method: Method, run: Run): Answer {
  const answer = new Answer();
  limitLoads(model);
  if (refuteByTotals(model, answer)) return answer;

  if (model.entropy > 0) {
    solveEntropic(model, run, answer);
    measureRestGap(model, answer);
    return answer;
  }
  if (method == Method.BranchAndBound || model.needsBranching) {
    const core = reduce(model);
    if (model.placesMayClose || core.massScale > 0) {
      const feasibility = solveByTree(model, core, run, answer);
      if (feasibility.refuted) writeWitness(model, feasibility.cut, core.rows, core.blamesColumns, answer);
      if (answer.status == Status.Infeasible && answer.reason == Reason.RulesConflict) writeConflict(model, answer);
      measureRestGap(model, answer);
      return answer;
    }
  }
  const linearises = model.integer && method == Method.Auto;
  solveConvex(new Certificate(model, run, answer), method == Method.CoordinateAscent, linearises).write();
  return answer;
}
