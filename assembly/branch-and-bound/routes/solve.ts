// The search of routes: for opening costs, minimum flows and the paper's whole-number model.
import { Answer } from "../../answer/answer";
import { Certificate } from "../../answer/certificate";
import { Core } from "../../problem/core";
import { Model } from "../../problem/model";
import { exportPrices } from "../../problem/reduce";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { stepOf } from "../convex-run";
import { Outcome } from "../outcome";
import { RouteRules } from "../route-rules";
import { isBalanced, listWarmFlows } from "../warm-plan";
import { Incumbent } from "./incumbent";
import { Network } from "./network";
import { preview } from "./preview";
import { readRoutes } from "./read";
import { Relaxation } from "./relaxation";
import { Search } from "./search";
import { Setting } from "./setting";

/** Without rules, nodes relax whole numbers to multiples of this, while sums of those stay exact. */
const FRACTION = 1.0 / 16;
const MAX_FRACTIONAL_MASS = 1e14;

/** Beyond this many routes, the convex solver starts the root. */
const LARGE = 5000;

/** The stages of one search, in order. The model is left with the prices of the root's relaxation. */
@final
export class RouteSolver {
  private outcome: Outcome = new Outcome();
  private rules: RouteRules;
  private warmFlows: RouteList | null = null;

  constructor(
    private model: Model,
    private core: Core,
    private run: Run,
    private setting: Setting,
  ) {
    this.rules = new RouteRules(model);
  }

  solve(): Outcome {
    const outcome = this.findFirstPlan();
    if (outcome.feasibility.refuted) return outcome;
    if (!(this.core.massScale > 0)) {
      // Nobody can move, so there is no other plan.
      if (outcome.plan) outcome.bound = outcome.cost;
      return outcome;
    }
    const network = new Network(this.model, this.core, this.rules, this.run);
    if (this.run.hasTime() && readRoutes(network, this.core, this.rules, this.run)) this.search(network);
    exportPrices(this.model, this.core);
    if (outcome.bound == -Infinity) outcome.bound = this.newCertificate().boundFromPrices();
    outcome.work = network.work + network.count;
    return outcome;
  }

  /** The warm start's plan if it still is one, and otherwise a maximum flow if that obeys the rules. */
  findFirstPlan(): Outcome {
    const run = this.run;
    const outcome = this.outcome;
    outcome.pricesProve = !this.rules.exist;
    this.core.prices.start();
    const warm = this.model.warmPlan;
    if (warm) {
      const flows = listWarmFlows(warm, this.core, this.model.integer);
      this.warmFlows = flows;
      if (isBalanced(flows, this.core) && this.keep(flows)) return outcome;
    }
    // Where any flow is a plan, no limit applies to it, so that there is always one to return.
    const step = stepOf(run, run.tolerance);
    if (!this.model.minimumFlow && !this.setting.isPart) step.watched = false;
    const candidates = new Candidates(this.core, step);
    if (outcome.feasibility.check(candidates)) this.keep(candidates.list);
    if (outcome.feasibility.refuted) outcome.bound = Infinity;
    return outcome;
  }

  /** Returns whether balanced flows obey the rules, and makes them the outcome's plan if so. */
  private keep(flows: RouteList): bool {
    const charges = this.rules.charge(flows);
    if (charges == Infinity) return false;
    const certificate = this.newCertificate();
    certificate.pricePlan(flows);
    const cost = certificate.objective.value + charges;
    // Where only whole plans are searched, a first plan in fractions is not among them, and may still be the best.
    if (this.run.stopped && cost > this.outcome.cost) return true;
    this.outcome.plan = flows;
    this.outcome.charges = charges;
    this.outcome.cost = cost;
    return true;
  }

  private search(network: Network): void {
    const core = this.core;
    const run = this.run;
    const setting = this.setting;
    const incumbent = new Incumbent(network, core.offset, run.tolerance);
    incumbent.cutoff = setting.cutoff;
    const relaxation = new Relaxation(network, incumbent, run, core.offset);
    network.state.unit = network.whole ? 1 : 0;
    if (!network.hasRules && core.massScale < MAX_FRACTIONAL_MASS) network.state.unit = FRACTION;
    const first = this.outcome.plan;
    if (first) {
      network.load(first, incumbent.flow);
      if (relaxation.holdsPlan()) incumbent.adopt();
    }
    if (!run.hasTime()) return;

    const search = new Search(network, relaxation, incumbent, run, setting, relaxation.start());
    const warmFlows = this.warmFlows;
    if (warmFlows && network.hasRules && run.hasTime()) relaxation.solveOnRoutesOf(warmFlows);
    let flows: RouteList | null = null;
    if (search.proceed()) {
      if (network.count > LARGE) flows = preview(network, setting.isPart ? stepOf(run, run.tolerance) : run);
      if (flows) search.raiseRoot(relaxation.offer(flows));
      else if (run.hasTime()) search.raiseRoot(network.hasRules ? relaxation.solve() : relaxation.solveExactly());
    }
    keepPrices(network, core);
    search.explore(flows);
    this.outcome.bound = incumbent.roundUp(search.bound);
    // The root counts, even if its first ascent settled it.
    if (run.iterations > 0) run.nodes = max(1, run.nodes);

    if (!incumbent.hasPlan) return;
    this.outcome.isGoodEnough = incumbent.cost < setting.goodEnough;
    if (!run.stopped && !(network.hasRules && network.whole) && incumbent.cost < setting.cost) {
      polish(network, relaxation, incumbent);
      if (!network.hasRules) keepPrices(network, core);
    }
    const plan = new RouteList(core.rows, core.columns, true);
    incumbent.write(plan);
    this.keep(plan);
  }

  private newCertificate(): Certificate {
    return new Certificate(this.model, this.run, new Answer());
  }
}

function keepPrices(network: Network, core: Core): void {
  core.prices.adopt(network.potential, core.rows, network.potential.from(core.rows), core.columns);
  for (let j = 0; j < core.columns; j++) if (core.demand[j] > 0) core.prices.setColumn(j, -core.columnPrice[j]);
}

/**
 * Solves exactly on the best plan's open routes. A cost within the tolerance leaves real flows right to only half as
 * many digits, and without rules, this gives one set of prices that proves what the whole tree did.
 */
function polish(network: Network, relaxation: Relaxation, incumbent: Incumbent): void {
  if (!network.whole) network.snapTo(incumbent.flow);
  network.keepUsed(incumbent.flow);
  // A plan that has gathered rounding may seem a hair cheaper than the exact one.
  incumbent.cost += 1e-13 * abs(incumbent.cost);
  if (network.whole) relaxation.roundAndRepair();
  else relaxation.solveExactly();
}
