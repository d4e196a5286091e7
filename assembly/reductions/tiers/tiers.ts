import { F64 } from "../../memory/views";
import { Model } from "../../problem/model";
import { capPrices } from "../../problem/reduce";
import { StoredRoutes } from "../../routes/stored";
import { Ladder } from "./ladder";
import { Lattice, Unit } from "./lattice";
import { Step } from "./step";
import { curvedReach, Gap, greatestIdleCost, greatestRouteCost, LEAST_PENALTY } from "./survey";

/** With no cost below them, costs up to this are just large, unless they share a unit. */
const SURE_PENALTY = 1e12;
/** A unit is narrowed only if that divides it by this much. */
const LEAST_GAIN = 4.0;
/** Narrowing copies the costs, for which there is room up to this many routes. */
const MAX_ROUTES = 100000000;
const MAX_STEPS = 16;

/** A model's penalties, and the steps by which they are narrowed at present. */
@final
export class Tiers {
  /** Costs of this magnitude and more dwarf the rest; ∞ if none does. */
  leastPenalty: f64 = Infinity;
  /** The size of the costs below the penalties. */
  restCost: f64 = 0;
  /** What the lowest gap is narrowed to. */
  width: f64 = Infinity;
  private steps: StaticArray<Step> | null = null;
  private stepCount: i32 = 0;
  private curvedReach: f64 = 0;
  private narrowedCost: F64 = F64.none();

  constructor(private model: Model) {
    const gap = new Gap();
    const top = this.greatestCost;
    const floor = gap.floor(model, top);
    let found = gap.find(model, top, floor);
    if (found) {
      this.curvedReach = curvedReach(model);
      this.steps = new StaticArray<Step>(MAX_STEPS);
    }
    for (; found; found = gap.find(model, gap.below, floor) && gap.below > 0) {
      this.leastPenalty = gap.above;
      this.restCost = gap.below > 0 ? gap.below : this.curvedReach;
    }
  }

  get exist(): bool {
    return this.leastPenalty < Infinity;
  }

  /** Whether the high costs may be ordinary ones, and those below them the rounding of zeros. */
  get mayBeRounding(): bool {
    return this.leastPenalty <= min(LEAST_PENALTY, greatestRouteCost(this.model));
  }

  /** Whether the high costs are surely meant as penalties, and not just in a small unit. */
  get areDeliberate(): bool {
    return (this.restCost != this.curvedReach && !this.mayBeRounding) || this.leastPenalty >= SURE_PENALTY;
  }

  /** Narrows each gap to `factor` times the marginal costs below it. Returns whether the model has changed. */
  narrow(factor: f64): bool {
    this.stepCount = 0;
    if (this.model.groups.idleCost.exists) this.narrowUnserved(factor);
    while (this.stepCount < MAX_STEPS) if (!this.narrowRoutes(factor)) break;
    return this.stepCount > 0;
  }

  /** Turns the prices into those of the restored model. `costliest` is the narrowed plan's. Returns whether it could. */
  widenPrices(costliest: f64): bool {
    const groups = this.model.groups;
    const places = this.model.places;
    const count = groups.count + places.count;
    const potential = groups.price.resized(groups.count, count);
    for (let k = 0; k < places.count; k++) potential[groups.count + k] = -places.price[k];
    for (let step = this.stepCount - 1; step >= 0; step--) {
      costliest = this.steps![step].widen(potential, count, costliest);
      if (isNaN(costliest)) return false;
    }
    groups.price.copyFrom(potential, groups.count);
    for (let k = 0; k < places.count; k++) places.price[k] = 0 - potential[groups.count + k];
    if (groups.atMost) capPrices(groups, places.mostTotal);
    return true;
  }

  private get greatestCost(): f64 {
    return max(greatestRouteCost(this.model), greatestIdleCost(this.model.groups));
  }

  private add(step: Step, width: f64): void {
    this.steps![this.stepCount++] = step;
    this.width = width;
  }

  private narrowUnserved(factor: f64): void {
    const groups = this.model.groups;
    const reach = greatestRouteCost(this.model) + this.curvedReach;
    // Where nothing else costs anything, any width will do.
    const width = factor * (reach > 0 ? reach : 1);
    const ladder = new Ladder(groups, reach, width);
    if (!ladder.narrows) return;
    groups.idleCost = ladder.apply(groups);
    this.add(ladder, width);
  }

  private narrowRoutes(factor: f64): bool {
    const model = this.model;
    const groups = model.groups;
    if (!(model.routes instanceof StoredRoutes)) return false;
    const routes = changetype<StoredRoutes>(model.routes);
    const gap = new Gap();
    if (routes.count > MAX_ROUTES || !gap.find(model, this.greatestCost, 0)) return false;
    if (gap.above > greatestRouteCost(model)) return false;

    const penalties = F64.allocate(routes.count + groups.count);
    let count = listPenalties(routes.cost, routes.count, gap.above, penalties);
    if (groups.idleCost.exists) count += listPenalties(groups.idleCost, groups.count, gap.above, penalties.from(count));
    const unit = new Unit();
    if (!unit.fit(penalties, count, gap.above, 1 / (LEAST_GAIN * factor))) return false;
    const rest = max(gap.below, unit.remainder);
    const reach = rest + this.curvedReach;
    // A multiple of the costs below, where those are penalties too, lets the next step find a unit for both.
    const width = factor * max(rest, this.curvedReach);
    if (!(width > 0 && LEAST_GAIN * width <= unit.size)) return false;

    let rewards = false;
    for (let k = 0; k < count; k++) if (penalties[k] < 0) rewards = true;
    const lattice = new Lattice(unit, gap.above, reach, width, rewards);
    if (!this.narrowedCost.exists) this.narrowedCost = F64.allocate(routes.count);
    lattice.apply(routes.cost, routes.count, this.narrowedCost);
    routes.cost = this.narrowedCost;
    model.leastCost = lattice.narrowed(model.leastCost);
    model.greatestCost = lattice.narrowed(model.greatestCost);
    if (groups.idleCost.exists) {
      const idleCost = F64.allocate(groups.count);
      lattice.apply(groups.idleCost, groups.count, idleCost);
      groups.idleCost = idleCost;
    }
    this.add(lattice, width);
    return true;
  }
}

/** Lists the finite values of magnitude `least` and more, but for repeats in a row. Returns how many. */
function listPenalties(values: F64, count: i32, least: f64, list: F64): i32 {
  let listed = 0;
  let last = Infinity;
  for (let k = 0; k < count; k++) {
    const value = values[k];
    if (i32(abs(value) >= least) & i32(value < Infinity) & i32(value != last)) list[listed++] = last = value;
  }
  return listed;
}
