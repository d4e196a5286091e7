import { Answer } from "../../answer/answer";
import { Certificate } from "../../answer/certificate";
import { F64, I32 } from "../../memory/views";
import { Core } from "../../problem/core";
import { Model } from "../../problem/model";
import { RouteList } from "../../routes/list";
import { Run } from "../../run";
import { Goal } from "../goal";
import { RouteRules } from "../route-rules";

/** A real plan may miss its marginals, or a minimum load, by this share of all people. */
export const ROUNDING = 1e-11;

/** The best plan so far, which outlives the memory of the solve that found it. */
@final
export class BestPlan extends Goal {
  plan: RouteList;
  /** The opening costs of its routes and places. */
  charges: f64 = 0;
  /** 1 for each place that it opens, else 0. */
  open: I32;
  /** What divides the difference between the costs of any two whole plans, if only those are searched; else 0. */
  private wholeGrain: f64 = 0;
  private isWhole: bool = false;
  private gross: f64 = 0;
  private load: F64;
  private certificate: Certificate;
  private leeway: f64;

  constructor(
    private model: Model,
    core: Core,
    private rules: RouteRules,
    run: Run,
  ) {
    super(run.tolerance);
    this.plan = new RouteList(core.rows, core.columns, false);
    this.open = I32.filled(model.places.count, 0);
    this.load = F64.allocate(model.places.count);
    this.certificate = new Certificate(model, run, new Answer());
    this.leeway = model.integer ? 0 : min(run.tolerance, ROUNDING);
    // The list must not grow into memory that a solve is about to free.
    this.plan.reserve(rules.routeCount + core.rows + core.columns);
  }

  /** Keeps flows in the core form, and the prices of `source`, if they obey every rule and are the cheapest yet. */
  offer(flows: RouteList, source: Model): void {
    const model = this.model;
    const certificate = this.certificate;
    const charges = this.chargePlaces(flows) + this.rules.charge(flows);
    certificate.pricePlan(flows);
    const cost = certificate.objective.value + charges;
    if (!(cost < this.cost && certificate.answer.marginalError <= this.leeway)) return;

    const plan = this.plan;
    let whole = true;
    plan.count = 0;
    for (let row = 0; row < flows.rows; row++) {
      for (let k = flows.start[row]; k < flows.start[row + 1]; k++) {
        if (flows.flow[k] > 0) plan.copyRoute(plan.count++, flows, k);
        whole = whole && flows.flow[k] == floor(flows.flow[k]);
      }
      plan.start[row + 1] = plan.count;
    }
    model.rows.price.copyFrom(source.rows.price, model.rows.count);
    model.columns.price.copyFrom(source.columns.price, model.columns.count);
    for (let j = 0; j < model.places.count; j++) this.open[j] = i32(this.isOpen(j));
    this.charges = charges;
    this.isWhole = whole;
    this.gross = certificate.gross + charges;
    this.cost = cost;
    this.setWholeGrain(this.wholeGrain);
  }

  setWholeGrain(grain: f64): void {
    this.wholeGrain = grain;
    this.grain = this.isWhole ? grain : 0;
    if (this.hasPlan) this.record(this.cost, this.gross, this.gross);
  }

  private isOpen(place: i32): bool {
    return this.load[place] > 0 || !this.model.places.mayClose(place);
  }

  /** The opening costs of the places in use; ∞ if they are too many, or one is below its minimum load. */
  private chargePlaces(flows: RouteList): f64 {
    const model = this.model;
    const places = model.places;
    this.load.fill(places.count, 0);
    for (let row = 0; row < model.rows.count; row++) {
      for (let k = flows.start[row]; k < flows.start[row + 1]; k++) {
        const place = model.transposed ? row : flows.column[k];
        if (flows.column[k] < model.columns.count) this.load[place] = this.load[place] + flows.flow[k];
      }
    }
    let charges: f64 = 0;
    let opened = 0;
    for (let j = 0; j < places.count; j++) {
      if (!this.isOpen(j)) continue;
      const least = places.minimumLoadOf(j);
      if (this.load[j] < least - this.leeway * max(least, model.groups.total)) return Infinity;
      charges += places.openingCost[j];
      opened++;
    }
    return opened <= model.maxOpenPlaces ? charges : Infinity;
  }
}
