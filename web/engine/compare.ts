// The paper's four models on one case. Each is matched to the case's own congestion, so that the comparison is fair.
import { InvalidProblemError, type PlannedSolution, type Problem } from "hqot";
import { sum } from "../../src/cli/costs.js";
import { matchingParameters, withStoredCosts } from "../../src/cli/matching.js";
import { rough, whole } from "../format.js";
import type { ModelName, ModelView } from "./protocol.js";
import { pictureOf, type Solved } from "./views/plan.js";

export type Solver = (stage: string, problem: Problem) => Promise<PlannedSolution>;

const MAX_ENTROPIC_ROUTES = 4e6;

/** Entropy needs equal totals, so one more group, which travels free, takes up the empty seats. */
async function solveWithSpareGroup(problem: Problem, solve: Solver): Promise<PlannedSolution> {
  const { supply, demand, cost } = problem;
  const costs = new Float64Array((supply.length + 1) * demand.length);
  if (typeof cost === "number") costs.fill(cost, 0, -demand.length);
  else costs.set(Array.isArray(cost) ? cost.flat() : (cost as Float64Array));
  const solution = await solve("Solving the entropic model", {
    ...problem,
    supply: [...supply, Math.max(0, sum(demand) - sum(supply))],
    cost: costs,
    fixedCost: undefined,
    balance: "exact",
  });
  const { from, to, flow, columns } = solution.plan;
  const end = from.findLastIndex((group) => group < supply.length) + 1;
  const plan = {
    rows: supply.length,
    columns,
    from: from.slice(0, end),
    to: to.slice(0, end),
    flow: flow.slice(0, end),
  };
  return { ...solution, plan };
}

async function entropicView(solved: Solved, entropy: number, solve: Solver): Promise<ModelView> {
  const { problem } = solved;
  const routes = problem.routes?.from.length ?? problem.supply.length * problem.demand.length;
  if (routes > MAX_ENTROPIC_ROUTES) {
    return { model: "entropic", note: `It uses every route, and this page stops at ${whole(MAX_ENTROPIC_ROUTES)}.` };
  }
  const variant = { ...withStoredCosts(problem), congestion: 0, integer: false, entropy };
  const hasSpare = problem.balance === "demand-at-most" && !problem.routes;
  const entropic = await (hasSpare
    ? solveWithSpareGroup(variant, solve)
    : solve("Solving the entropic model", variant));
  const notes = [
    `Entropy α = ${rough(entropy)}.`,
    hasSpare && "Empty seats count as one more group.",
    problem.integer && "It has no whole-number form.",
  ];
  return { model: "entropic", picture: pictureOf(solved, entropic), note: notes.filter(Boolean).join(" ") };
}

async function modelView(model: ModelName, solved: Solved, solve: Solver): Promise<ModelView> {
  const { problem, solution, linear } = solved;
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
      if (!(error instanceof InvalidProblemError)) throw error;
      yield { model, note: `It does not fit this case: ${error.message.split(";")[0]}.` };
    }
  }
}
