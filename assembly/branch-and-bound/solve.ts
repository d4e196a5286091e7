// Branch-and-bound: which search runs, and what its outcome means for the answer.
import { Answer, Reason } from "../answer/answer";
import { Certificate } from "../answer/certificate";
import { strandsSomeone } from "../answer/conflict";
import { writeNoPlan, writePlan } from "../answer/plan";
import { topUpGroups } from "../answer/top-up";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { Algorithm, Run, Status } from "../run";
import { Outcome } from "./outcome";
import { searchPlaces } from "./places/solve";
import { Setting } from "./routes/setting";
import { searchRoutes } from "./routes/targets";

/** Fills in the answer, unless what it returns is refuted. */
export function solveByTree(model: Model, core: Core, run: Run, answer: Answer): Feasibility {
  run.algorithm = Algorithm.BranchAndBound;
  if (strandsSomeone(model)) {
    answer.status = Status.Infeasible;
    answer.reason = Reason.RulesConflict;
    return new Feasibility();
  }
  const outcome: Outcome | null = model.placesMayClose
    ? searchPlaces(model, core, run, answer)
    : searchRoutes(model, core, run, new Setting());
  // The convex solver names its own methods on the way.
  run.algorithm = Algorithm.BranchAndBound;
  if (!outcome) return new Feasibility();
  if (!outcome.feasibility.refuted) writeOutcome(model, outcome, run, answer);
  return outcome.feasibility;
}

function writeOutcome(model: Model, outcome: Outcome, run: Run, answer: Answer): void {
  const plan = outcome.plan;
  if (!plan) {
    answer.status = outcome.bound < Infinity ? run.limit : Status.Infeasible;
    answer.reason = Reason.RulesConflict;
    if (outcome.bound < Infinity) writeNoPlan(model, outcome.bound, answer);
    return;
  }
  const certificate = new Certificate(model, run, answer);
  let proved: bool;
  if (outcome.pricesProve) proved = certificate.check(plan);
  else {
    if (model.groups.idleCost.exists && !model.integer) topUpGroups(model, plan);
    certificate.pricePlan(plan);
    certificate.objective.add(outcome.charges);
    certificate.gross += outcome.charges;
    proved = certificate.judge(min(outcome.bound, certificate.objective.value));
  }
  answer.status = proved ? Status.Optimal : run.limit;
  writePlan(model, plan, answer);
}
