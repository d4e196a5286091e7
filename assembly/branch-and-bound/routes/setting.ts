/** What a search of routes is told of the search of places that it is part of. The defaults are for one on its own. */
@final
export class Setting {
  /** The best plan elsewhere, and the cost below which a plan is worth finding. */
  cost: f64 = Infinity;
  cutoff: f64 = Infinity;
  /** Progress shows no bound below the first, which is proved, nor above the second, which holds for all elsewhere. */
  provedBound: f64 = -Infinity;
  boundElsewhere: f64 = Infinity;
  /** The search ends after about this much work, once it has tried for a good plan. */
  workLimit: f64 = Infinity;
  /** It also ends with a plan that costs less than this. */
  goodEnough: f64 = -Infinity;
  /** What is gone of `treeMemory`. */
  memoryTaken: f64 = 0;
  isPart: bool = false;
}
