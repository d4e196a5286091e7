import { checkLength, checkNumber, FINITE, isList, NON_NEGATIVE, refuseValue, type Rule } from "../problem/faults.js";
import type { Balance } from "../problem/masses.js";
import type { Shape } from "../problem/size.js";
import type { PlannedSolution, Problem, Solution } from "../types.js";
import { Copier } from "./copy.js";
import type { Address } from "./kernel.js";
import { layOutPoints } from "./lay-out-points.js";
import { layOutBranchingRules, layOutForbidden, layOutSideRules, layOutWarmPlan } from "./lay-out-rules.js";
import { layOutStored } from "./lay-out-stored.js";
import type { Layout } from "./layout.js";
import type { Workspace } from "./workspace.js";

/** Newton's method eliminates the rows, so they should be the longer side. */
function shouldTranspose(problem: Problem, { groups, places }: Shape): boolean {
  return problem.entropy === undefined && places > 2 * groups;
}

function checkWarmStart(warmStart: Solution | undefined, shape: Shape): PlannedSolution | undefined {
  if (warmStart === undefined || warmStart?.status === "infeasible") return undefined;
  if (typeof warmStart !== "object" || warmStart === null)
    refuseValue("warmStart", warmStart, "use an earlier solution");
  checkLength("warmStart.supplyPrices", warmStart.supplyPrices, shape.groups, "group");
  checkLength("warmStart.demandPrices", warmStart.demandPrices, shape.places, "place");
  return warmStart;
}

function totalFixedCost(
  { fixedCost = 0, points }: Problem,
  shape: Shape,
  workspace: Workspace,
  copier: Copier,
): number {
  if (!isList(fixedCost)) return checkNumber("fixedCost", fixedCost, FINITE) * shape.routes;
  if (points !== undefined) return 0;
  const mark = workspace.kernel.mark();
  const total = workspace.kernel.sumOf(copier.perRoute("fixedCost", fixedCost, shape, FINITE).address, shape.routes);
  workspace.kernel.rewind(mark);
  return total;
}

/** Checks the remaining fields while copying them, and returns the kernel's model. */
export function layOutModel(
  workspace: Workspace,
  problem: Problem,
  shape: Shape,
  balance: Balance,
  warmStart: Solution | undefined,
): Address {
  const { kernel } = workspace;
  const copier = new Copier(workspace);
  const warm = checkWarmStart(warmStart, shape);
  const fixedCost = totalFixedCost(problem, shape, workspace, copier);
  const perGroup = (field: string, value: unknown, rule: Rule): Address =>
    value === undefined ? 0 : copier.vector(field, value, shape.groups, "group", rule).address;
  const perPlace = (field: string, value: unknown, rule: Rule): Address =>
    value === undefined ? 0 : copier.vector(field, value, shape.places, "place", rule).address;

  const { maxCost = Infinity } = problem;
  const { demandScale } = balance;
  const demand =
    demandScale === 1 ? problem.demand : Float64Array.from(problem.demand).map((mass) => mass * demandScale);
  const groups = kernel.makeSide(
    shape.groups,
    perGroup("supply", problem.supply, NON_NEGATIVE),
    balance.supplyAtMost,
    perGroup("unservedCost", problem.unservedCost, FINITE),
    0,
    perGroup("warmStart.supplyPrices", warm?.supplyPrices ?? 0, FINITE),
  );
  const places = kernel.makeSide(
    shape.places,
    perPlace("demand", demand, NON_NEGATIVE),
    balance.demandAtMost,
    0,
    perPlace("crowding", problem.crowding, NON_NEGATIVE),
    perPlace("warmStart.demandPrices", warm?.demandPrices ?? 0, FINITE),
  );

  const transposed = shouldTranspose(problem, shape);
  const [rows, columns] = transposed ? [places, groups] : [groups, places];
  const layout: Layout = { problem, shape, workspace, copier, transposed, rows, columns, maxCost };
  layOutSideRules(layout, groups, places);
  layout.forbidden = layOutForbidden(layout);
  const routes = problem.points === undefined ? layOutStored(layout) : layOutPoints(layout, problem.points);
  const warmRoutes = warm ? (warm.plan?.flow?.length ?? 0) : -1;
  const model = kernel.makeModel(
    routes.source,
    rows,
    columns,
    transposed,
    problem.integer === true,
    problem.entropy ?? 0,
    warmRoutes,
  );
  const { leastCost, greatestCost = Infinity, leastCongestion, greatestCongestion, restricted, openingCost } = routes;
  kernel.describeCosts(
    model,
    fixedCost,
    leastCost,
    greatestCost,
    leastCongestion,
    greatestCongestion,
    restricted,
    openingCost,
  );
  layOutBranchingRules(layout, model, routes);
  if (shape.branching && warm?.plan) layOutWarmPlan(layout, model, warm.plan);
  return model;
}
