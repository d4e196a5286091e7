import { PointRoutes } from "../routes/points";
import { StoredRoutes } from "../routes/stored";
import { Model } from "./model";
import { Side } from "./side";

/** Adding less than this to a cost cannot overflow, which would forbid the route. */
const SAFE_CONGESTION = 1e100;

function holdsSingles(side: Side): bool {
  for (let k = 0; k < side.count; k++) if (side.most[k] > 1) return false;
  return true;
}

/**
 * Where every group is one person, or every place one seat, a route's whole flow is 0 or 1 and costs (c + a)π. That
 * linear problem has the same optimum and prices, while the real-number plan would be a poor one to round.
 */
export function lineariseSingles(model: Model): void {
  if (!(model.greatestCongestion > 0 && model.greatestCongestion < SAFE_CONGESTION)) return;
  if (!holdsSingles(model.rows) && !holdsSingles(model.columns)) return;
  const routes = model.routes;
  if (routes instanceof PointRoutes) changetype<PointRoutes>(routes).linearise();
  else changetype<StoredRoutes>(routes).linearise();
  model.leastCongestion = model.greatestCongestion = 0;
}
