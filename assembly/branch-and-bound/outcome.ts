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
  /** No plan costs less; ∞ if none exists. */
  bound: f64 = -Infinity;
  /** Whether the bound is to be taken from the prices, as the model is convex. */
  pricesProve: bool = false;
  /** About how many routes were looked at. */
  work: f64 = 0;
}
