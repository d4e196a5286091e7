// Penalties that dwarf the other costs. A gap relative to the objective says nothing of those others, and the prices have
// no digits left for them. So the problem is solved with its penalties narrowed to a few times the rest, the rest is
// proved there, and the prices are widened again to prove the penalties: see step.ts.
import { Certificate } from "../../answer/certificate";
import { topUpGroups } from "../../answer/top-up";
import { F64 } from "../../memory/views";
import { Model } from "../../problem/model";
import { lineariseSingles } from "../../problem/singles";
import { Attempt, FINEST_TOLERANCE } from "../attempt";
import { solveWithTargets } from "../targets";
import { Costs } from "./costs";
import { Bill } from "./bill";
import { Tiers } from "./tiers";

/** How many times the other costs a gap is at first, and how that grows where long detours outweigh it. */
const FIRST_FACTOR = 8.0;
const GROWTH = 32.0;
/** A plan that pays next to nothing but penalties is measured against this share of what it might have paid. */
const LEAST_SHARE = 1e-4;

function copyPrices(model: Model): F64 {
  const prices = model.rows.price.resized(model.rows.count, model.rows.count + model.columns.count);
  prices.from(model.rows.count).copyFrom(model.columns.price, model.columns.count);
  return prices;
}

function setPrices(model: Model, prices: F64): void {
  model.rows.price.copyFrom(prices, model.rows.count);
  model.columns.price.copyFrom(prices.from(model.rows.count), model.columns.count);
}

@final
export class TieredSolver {
  private model: Model;
  private given: Costs;
  /** Of the last narrowed attempt: whether its prices could be widened, and those prices before that. */
  private widened: bool = false;
  private narrowPrices: F64 = F64.none();

  constructor(
    private certificate: Certificate,
    private tiers: Tiers,
    private sweepsOnly: bool,
    private linearises: bool,
  ) {
    this.model = certificate.model;
    this.given = new Costs(certificate.model);
  }

  /** Leaves the gap of the costs below the penalties in the answer. */
  solve(): Attempt {
    const model = this.model;
    const run = this.certificate.run;
    const answer = this.certificate.answer;
    let tolerance = run.tolerance;
    for (let factor = FIRST_FACTOR; this.tiers.narrow(factor);) {
      const attempt = this.solveNarrowed(tolerance);
      if (attempt.refuted || (attempt.proved && answer.restGap <= run.tolerance)) return attempt;
      if (run.stopped) {
        attempt.proved = false;
        return attempt;
      }
      if (!this.widened) {
        factor *= GROWTH;
        model.warm = false;
      } else if (tolerance > FINEST_TOLERANCE) {
        tolerance = max(FINEST_TOLERANCE, 1e-3 * tolerance);
        setPrices(model, this.narrowPrices);
        attempt.warmNext();
      } else return attempt.proved ? attempt : this.betterOf(attempt);
    }
    return this.solveAsGiven();
  }

  private solveNarrowed(tolerance: f64): Attempt {
    const model = this.model;
    const certificate = this.certificate;
    const tiers = this.tiers;
    if (this.linearises) lineariseSingles(model);
    if (!this.narrowPrices.exists && model.warm) model.warm = pricesWithin(model, tiers.width);
    const attempt = solveWithTargets(certificate, this.sweepsOnly, tolerance);
    if (attempt.refuted) {
      this.given.restore(null);
      return attempt;
    }
    const plan = attempt.plan;
    const restDoubt = certificate.slack;
    const narrowed = new Bill(model, plan, 0.5 * tiers.width);
    const negligible = min(attempt.core.hasWholeMasses() ? 0.5 : Infinity, 0.25 * tolerance * attempt.core.massScale);
    if (narrowed.penalised < negligible) narrowed.dropPenalties();
    this.given.restore(plan);
    this.narrowPrices = copyPrices(model);
    this.widened = tiers.widenPrices(narrowed.costliest);
    if (model.groups.idleCost.exists && !model.integer) topUpGroups(model, plan);
    attempt.proved = certificate.check(plan);
    certificate.answer.restGap = this.widened ? this.restGap(attempt, restDoubt) : Infinity;
    return attempt;
  }

  private solveAsGiven(): Attempt {
    const certificate = this.certificate;
    if (this.narrowPrices.exists) this.model.warm = false;
    if (this.linearises) lineariseSingles(this.model);
    const attempt = solveWithTargets(certificate, this.sweepsOnly, certificate.run.tolerance);
    const matters = !attempt.refuted && this.tiers.areDeliberate;
    certificate.answer.restGap = matters ? this.restGap(attempt, certificate.slack) : 0;
    return attempt;
  }

  /** Widened prices can be too large for a proof where the solver's own are not. */
  private betterOf(narrowed: Attempt): Attempt {
    const prices = copyPrices(this.model);
    const direct = this.solveAsGiven();
    if (direct.proved) return direct;
    setPrices(this.model, prices);
    this.certificate.check(narrowed.plan);
    return narrowed;
  }

  /** `doubt` as a share of what the plan pays apart from penalties; 0 if it pays none, as its gap then says it all. */
  private restGap(attempt: Attempt, doubt: f64): f64 {
    const tiers = this.tiers;
    if (tiers.mayBeRounding) return 0;
    const bill = new Bill(this.model, attempt.plan, tiers.leastPenalty);
    const scale = max(bill.rest, LEAST_SHARE * tiers.restCost * max(attempt.core.massScale, bill.penalised));
    return bill.penalised > 0 && scale > 0 ? doubt / scale : 0;
  }
}

/** A warm start at the scale of the penalties is of no use to the narrowed problem. */
function pricesWithin(model: Model, limit: f64): bool {
  const prices = copyPrices(model);
  for (let k = 0; k < model.rows.count + model.columns.count; k++) if (abs(prices[k]) > limit) return false;
  return true;
}
