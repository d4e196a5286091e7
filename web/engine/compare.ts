// The paper's four models on one case. Each is matched to the case's own congestion, so that the comparison is fair.
import { InvalidProblemError, type PlannedSolution, type Problem } from "hqot";
import { matchingParameters } from "../../src/report/matching.js";
import { rough, whole } from "../../src/report/format.js";
import { NoPlanError } from "./explain.js";
import type { ModelName, ModelView } from "./protocol.js";
import { pictureOf, type Solved } from "./views/plan.js";

export type Solver = (stage: string, problem: Problem) => Promise<PlannedSolution>;

const MAX_ENTROPIC_ROUTES = 4e6;

async function entropicView(solved: Solved, entropy: number, solve: Solver): Promise<ModelView> {
  const { problem } = solved.study;
  const routes = problem.routes?.from.length ?? problem.supply.length * problem.demand.length;
  if (routes > MAX_ENTROPIC_ROUTES) {
    return { model: "entropic", note: `It uses every route, and this page stops at ${whole(MAX_ENTROPIC_ROUTES)}.` };
  }
  const entropic = await solve("Solving the entropic model", { ...problem, congestion: 0, integer: false, entropy });
  const notes = [`Entropy α = ${rough(entropy)}.`, problem.integer && "It has no whole-number form."];
  return { model: "entropic", picture: pictureOf(solved, entropic), note: notes.filter(Boolean).join(" ") };
}

async function modelView(model: ModelName, solved: Solved, solve: Solver): Promise<ModelView> {
  const { solution, linear } = solved;
  const { problem } = solved.study;
  const ownModel = problem.entropy === undefined ? "heterogeneous" : "entropic";
  if (model === ownModel) return { model, picture: pictureOf(solved, solution) };
  if (model === "linear") {
    return linear ? { model, picture: pictureOf(solved, linear) } : { model, note: "It could not be proved in time." };
  }
  const { homogeneous: level, entropic } = matchingParameters(problem, solution);
  if (!(level > 0)) return { model, note: "There is no congestion for it to stand in for." };
  if (model === "entropic") return entropicView(solved, entropic, solve);
  const homogeneous = await solve("Solving the homogeneous model", {
    ...problem,
    congestion: problem.points ? { perPlace: level } : level,
  });
  return { model, picture: pictureOf(solved, homogeneous), note: `Congestion a = ${rough(level)}.` };
}

/** The views that need no solve come first. A model that does not fit the case says why. */
export async function* compareModels(solved: Solved, solve: Solver): AsyncGenerator<ModelView> {
  for (const model of ["linear", "heterogeneous", "homogeneous", "entropic"] as const) {
    try {
      yield await modelView(model, solved, solve);
    } catch (error) {
      if (error instanceof NoPlanError) yield { model, note: "No plan was found in time." };
      else if (!(error instanceof InvalidProblemError)) throw error;
      else yield { model, note: `It does not fit this case: ${error.message.split(";")[0]}.` };
    }
  }
}
