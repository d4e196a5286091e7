import { Feasibility } from "../problem/feasibility";
import { RouteList } from "../routes/list";

/** What a search of one model has found. */
@final
export class Outcome {
  /** Of the model without the rules that need a search. */
  feasibility: Feasibility = new Feasibility();
  /** The best plan, in the core form. */
  plan: RouteList | null = null;
  /** Its opening costs, of routes and places. */
  charges: f64 = 0;
  /** Its whole cost. */
  cost: f64 = Infinity;
  /** Whether the plan's cost let the search end without a proof. */
  isGoodEnough: bool = false;
  /** No plan costs less; ∞ if none exists. */
  bound: f64 = -Infinity;
  /** Whether the bound is to be taken from the prices, as the model is convex. */
  pricesProve: bool = false;
  /** About how many routes were looked at. */
  work: f64 = 0;

  takePlanOf(other: Outcome): void {
    this.plan = other.plan;
    this.charges = other.charges;
    this.cost = other.cost;
  }
}
