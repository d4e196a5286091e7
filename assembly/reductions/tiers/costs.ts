import { F64, I32 } from "../../memory/views";
import { Model } from "../../problem/model";
import { RouteList } from "../../routes/list";
import { SparseRoutes } from "../../routes/sparse";
import { StoredRoutes } from "../../routes/stored";
import { RouteValues } from "../../routes/values";

/** What narrowing a model, and linearising it after that, may change. */
@final
export class Costs {
  private idleCost: F64;
  private leastCost: f64;
  private greatestCost: f64;
  private leastCongestion: f64;
  private greatestCongestion: f64;
  private cost: F64 = F64.none();
  private congestion: RouteValues | null = null;

  constructor(private model: Model) {
    this.idleCost = model.groups.idleCost;
    this.leastCost = model.leastCost;
    this.greatestCost = model.greatestCost;
    this.leastCongestion = model.leastCongestion;
    this.greatestCongestion = model.greatestCongestion;
    if (model.routes instanceof StoredRoutes) {
      this.cost = changetype<StoredRoutes>(model.routes).cost;
      this.congestion = changetype<StoredRoutes>(model.routes).congestion;
    }
  }

  /** Gives the model these costs back, and the plan too if there is one. */
  restore(plan: RouteList | null): void {
    const model = this.model;
    const routes = changetype<StoredRoutes>(model.routes);
    model.groups.idleCost = this.idleCost;
    if (!this.cost.exists || routes.cost == this.cost) return;
    routes.cost = this.cost;
    routes.congestion = this.congestion!;
    model.leastCost = this.leastCost;
    model.greatestCost = this.greatestCost;
    model.leastCongestion = this.leastCongestion;
    model.greatestCongestion = this.greatestCongestion;
    if (plan) copyCosts(routes, plan);
  }
}

/** Sets the cost and congestion of the plan's routes from their source. */
function copyCosts(routes: StoredRoutes, plan: RouteList): void {
  const listed = routes instanceof SparseRoutes ? changetype<SparseRoutes>(routes) : null;
  const entryOf = I32.allocate(routes.columns);
  for (let row = 0; row < routes.rows; row++) {
    if (listed) for (let k = listed.start[row]; k < listed.start[row + 1]; k++) entryOf[listed.column[k]] = k;
    for (let k = plan.start[row]; k < plan.start[row + 1]; k++) {
      const column = plan.column[k];
      if (column >= routes.columns) continue;
      const entry = listed ? entryOf[column] : row * routes.columns + column;
      plan.cost[k] = routes.cost[entry];
      plan.congestion[k] = routes.congestion.at(entry);
    }
  }
}
