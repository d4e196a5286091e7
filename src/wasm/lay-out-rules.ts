// The planning rules that are not stored with the routes.
import { checkFields, checkNumber, countPairs, isList, NON_NEGATIVE } from "../problem/faults.js";
import { MINIMUM_FLOW, placesMayClose } from "../problem/rules.js";
import type { Plan } from "../types.js";
import type { Address } from "./kernel.js";
import { copyPairs, orderPairs } from "./lay-out-pairs.js";
import type { LaidOutRoutes, Layout, PairsByRow } from "./layout.js";

/** Comes before the routes are laid out, which may reorder the sides. */
export function layOutSideRules({ problem, shape, workspace, copier }: Layout, groups: Address, places: Address): void {
  const { kernel } = workspace;
  const copy = (field: string, value: unknown, each: "group" | "place"): Address =>
    value === undefined ? 0 : copier.vector(field, value, shape[`${each}s`], each, NON_NEGATIVE).address;

  const minimumLoad = copy("minimumLoad", problem.minimumLoad, "place");
  if (minimumLoad && problem.integer) kernel.roundUp(minimumLoad, shape.places);
  kernel.setLoadRules(groups, copy("supplyPenalty", problem.supplyPenalty, "group"), 0);
  kernel.setLoadRules(places, copy("demandPenalty", problem.demandPenalty, "place"), minimumLoad);
  if (!placesMayClose(problem)) return;

  const { placeOpeningCost = 0, mustOpen = [] } = problem;
  const kept = copier.constant(0, shape.places).address;
  for (const place of mustOpen) workspace.doubles[kept / 8 + place] = 1;
  kernel.setOpeningRules(places, copy("placeOpeningCost", placeOpeningCost, "place"), kept);
}

export function layOutForbidden(layout: Layout): PairsByRow | undefined {
  const { forbidden } = layout.problem;
  if (forbidden === undefined) return undefined;
  checkFields("forbidden", forbidden, ["from", "to"]);
  return countPairs("forbidden", forbidden) > 0 ? orderPairs(layout, "forbidden", forbidden) : undefined;
}

export function layOutBranchingRules(layout: Layout, model: Address, routes: LaidOutRoutes): void {
  const { problem, shape, workspace, copier } = layout;
  const { maxOpenPlaces = Infinity, minimumFlow = 0 } = problem;
  let flows = routes.minimumFlow ?? 0;
  const common = isList(minimumFlow) ? 0 : checkNumber("minimumFlow", minimumFlow, MINIMUM_FLOW);
  if (common > 0) {
    const { address } = copier.constant(problem.integer ? Math.ceil(common) : common, 1);
    flows = workspace.kernel.makeValues(address, false);
  }
  workspace.kernel.setBranchingRules(model, Math.min(maxOpenPlaces, shape.places), flows);
}

export function layOutWarmPlan(layout: Layout, model: Address, plan: Plan): void {
  const count = countPairs("warmStart.plan", plan);
  const [from, to] = copyPairs(layout, "warmStart.plan", plan);
  const flow = layout.copier.vector("warmStart.plan.flow", plan.flow, count, "route", NON_NEGATIVE);
  layout.workspace.kernel.setWarmPlan(model, from, to, flow.address, count);
}
