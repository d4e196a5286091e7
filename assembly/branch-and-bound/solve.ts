// Branch-and-bound, for opening costs and for the paper's whole-number model.
import { Answer } from "../answer/answer";
import { Certificate } from "../answer/certificate";
import { writePlan } from "../answer/plan";
import { Core, tidyPrices } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { exportPrices } from "../problem/reduce";
import { negligibleMass } from "../problem/shortage";
import { Candidates } from "../routes/candidates";
import { RouteList } from "../routes/list";
import { Algorithm, Run, Status } from "../run";
import { Incumbent } from "./incumbent";
import { Network, Scope } from "./network";
import { preview } from "./preview";
import { Relaxation } from "./relaxation";
import { Search } from "./search";

/** Without opening costs, nodes relax whole numbers to multiples of this, while sums of those stay exact. */
const FRACTION = 1.0 / 16;
const MAX_FRACTIONAL_MASS = 1e14;

/** Beyond this many routes, the convex solver starts the root. */
const LARGE = 5000;

/** Fills in the answer, unless what it returns is refuted. */
export function solveByTree(model: Model, core: Core, run: Run, answer: Answer): Feasibility {
  run.algorithm = Algorithm.BranchAndBound;
  // No limit applies to the first plan, so that there is always one to return.
  const candidates = new Candidates(core, new Run(run.tolerance, Infinity, false));
  core.startPrices();
  const feasibility = new Feasibility();
  if (!feasibility.check(candidates)) return feasibility;
  const plan = candidates.list;

  const network = new Network(model, core, run);
  const incumbent = new Incumbent(network, core.offset, run.tolerance);
  const relaxation = new Relaxation(network, incumbent, run, core.offset, network.whole ? 0 : negligibleMass(core));
  network.state.unit = network.whole ? 1 : 0;
  if (!model.openingCost && core.massScale < MAX_FRACTIONAL_MASS) network.state.unit = FRACTION;
  network.load(plan);
  incumbent.adopt();
  let bound = relaxation.start();
  let flows: RouteList | null = null;
  if (run.proceed(0, incumbent.cost, min(bound, incumbent.cost))) {
    if (network.count > LARGE) flows = preview(network, run);
    const rootBound = flows
      ? relaxation.offer(flows)
      : model.openingCost
        ? relaxation.solve()
        : relaxation.solveExactly();
    if (rootBound < Infinity) bound = max(bound, rootBound);
  }
  run.algorithm = Algorithm.BranchAndBound;
  keepPrices(network, core);

  const search = new Search(network, relaxation, incumbent, run, bound);
  search.explore(flows);
  bound = incumbent.roundUp(search.bound);
  // The root counts, even if its first ascent settled it.
  if (run.iterations > 0) run.nodes = max(1, run.nodes);
  if (!run.stopped && !(model.openingCost && network.whole)) {
    polish(network, relaxation, incumbent);
    if (!model.openingCost) keepPrices(network, core);
  }

  const opening = incumbent.write(plan);
  const certificate = new Certificate(model, run, answer);
  exportPrices(model, core);
  let proved: bool;
  if (model.openingCost) {
    certificate.pricePlan(plan);
    certificate.objective.add(opening);
    certificate.gross += opening;
    proved = certificate.judge(min(bound, certificate.objective.value));
  } else proved = certificate.check(plan);
  answer.status = proved ? Status.Optimal : run.limit;
  writePlan(model, plan, answer);
  return feasibility;
}

function keepPrices(network: Network, core: Core): void {
  core.rowPrice.copyFrom(network.potential, core.rows);
  for (let j = 0; j < core.columns; j++) core.columnPrice[j] = -network.potential[core.rows + j];
  tidyPrices(core.rowPrice, core.supply, core.rows);
  tidyPrices(core.columnPrice, core.demand, core.columns);
}

/**
 * Solves exactly on the best plan's open routes. A cost within the tolerance leaves real flows right to only half as
 * many digits, and without opening costs, this gives one set of prices that proves what the whole tree did.
 */
function polish(network: Network, relaxation: Relaxation, incumbent: Incumbent): void {
  if (!network.whole) network.snapToBest();
  network.reset(Scope.BestPlan);
  // A plan that has gathered rounding may seem a hair cheaper than the exact one.
  incumbent.cost += 1e-13 * abs(incumbent.cost);
  if (network.whole) relaxation.roundAndRepair();
  else relaxation.solveExactly();
}
