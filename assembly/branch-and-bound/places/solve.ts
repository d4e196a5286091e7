// The search of places: for `placeOpeningCost` and `maxOpenPlaces`.
import { Answer } from "../../answer/answer";
import { Certificate } from "../../answer/certificate";
import { F64, I32 } from "../../memory/views";
import { Core } from "../../problem/core";
import { Model, WarmPlan } from "../../problem/model";
import { solveConvex } from "../../reductions/solve";
import { smallestMagnitude } from "../../routes/values";
import { Run } from "../../run";
import { stepOf } from "../convex-run";
import { commonDivisor, wellAbove } from "../goal";
import { Outcome } from "../outcome";
import { RouteRules } from "../route-rules";
import { Allocation, stepTolerance } from "./allocation";
import { BestPlan } from "./best-plan";
import { Loads } from "./loads";
import { Offers } from "./offers";
import { PlaceSearch } from "./search";

/** The model is left with the prices that go with the best plan's open places. Returns null, with the answer
 * written, if even all places together have no plan. */
export function searchPlaces(model: Model, core: Core, run: Run, answer: Answer): Outcome | null {
  const outcome = new Outcome();
  const rules = new RouteRules(model);
  const best = new BestPlan(model, core, rules, run);
  const allocation = new Allocation(model, rules, best, run);

  // With every place free to use, the problem is convex. That shows whether anyone lacks a seat, and gives first prices.
  const relaxed = solveConvex(new Certificate(model, stepOf(run, stepTolerance(run)), answer), false);
  if (relaxed.refuted) {
    relaxed.write();
    return null;
  }
  const prices = model.groups.price.resized(model.groups.count, model.groups.count);
  let bound = answer.lowerBound;
  for (let j = 0; j < model.places.count; j++) if (!model.places.mayClose(j)) bound += model.places.openingCost[j];
  best.offer(relaxed.plan, model);

  const warm = model.warmPlan;
  allocation.setting.provedBound = allocation.setting.boundElsewhere = bound;
  allocation.setting.workLimit = 0;
  if (warm) allocation.solve(placesOf(warm, model), F64.none(), F64.none());

  const offers = new Offers(model, core, rules);
  if (bound < best.cutoff && run.proceed(0, best.cost, bound) && offers.read(run)) {
    best.setWholeGrain(wholeGrain(model, core, offers));
    const ceiling = model.fixedCost + offers.ceiling + dearestLoads(offers.groups) + dearestLoads(offers.places);
    const beyondAll = wellAbove(ceiling);
    best.cutoff = min(best.cutoff, beyondAll);
    const gross = relaxed.certificate.gross + cheapestOpening(model);
    const search = new PlaceSearch(offers, allocation, best, run, model, gross > 0 ? gross : beyondAll);
    search.explore(prices, bound);
    bound = best.hasPlan || search.bound < beyondAll ? search.bound : Infinity;
  }
  outcome.bound = best.roundUp(bound);
  outcome.plan = best.hasPlan ? best.plan : null;
  outcome.charges = best.charges;
  return outcome;
}

/** 1 for each place that an earlier plan uses or that must be open, else 0. */
function placesOf(warm: WarmPlan, model: Model): I32 {
  const open = I32.allocate(model.places.count);
  for (let j = 0; j < model.places.count; j++) open[j] = i32(!model.places.mayClose(j));
  for (let k = 0; k < warm.count; k++) if (warm.flow[k] > 0) open[model.transposed ? warm.row[k] : warm.column[k]] = 1;
  return open;
}

/** The least opening cost that is not 0, if any. */
function cheapestOpening(model: Model): f64 {
  const cheapest = smallestMagnitude(model.places.openingCost, model.places.count);
  return cheapest < Infinity ? cheapest : 0;
}

/** The most that the lines of a side can cost of themselves. */
function dearestLoads(loads: Loads): f64 {
  const side = loads.side;
  let total: f64 = 0;
  for (let k = 0; k < side.count; k++) {
    total += max(side.costAt(k, 0), side.costAt(k, loads.most[k]));
    if (side.openingCost.exists) total += side.openingCost[k];
  }
  return total;
}

/** If some best plan is whole and all costs are, what divides the difference between any two whole plans; else 0. */
function wholeGrain(model: Model, core: Core, offers: Offers): f64 {
  let grain = offers.grain;
  let hasWholeVertices = offers.hasWholeVertices && core.hasWholeMasses();
  for (let s = 0; s < 2; s++) {
    const loads = s ? offers.places : offers.groups;
    const side = loads.side;
    for (let k = 0; k < side.count; k++) {
      grain = commonDivisor(commonDivisor(grain, side.idleCostOf(k)), side.crowdingOf(k));
      grain = commonDivisor(commonDivisor(grain, side.penaltyOf(k)), side.openingCost.exists ? side.openingCost[k] : 0);
      if (side.curvatureOf(k) > 0 || loads.least[k] != floor(loads.least[k])) hasWholeVertices = false;
    }
  }
  return (model.integer || hasWholeVertices) && !isNaN(grain) ? max(1, grain) : 0;
}
