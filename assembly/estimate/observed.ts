import { F64 } from "../memory/views";
import { Lanes } from "../numeric/lanes";
import { Features } from "./features";
import { Flows } from "./flows";

/** A flow that is off by less than this share is fixed by the sums, and says nothing of the noise. */
const UNMISSED = 1e-7;

/** The wrapper reads `compare`'s totals in this order. */
enum Total {
  AllowedRoutes,
  SquaredError,
  SquaredFlow,
  CommonFlow,
  MissedRoutes,
  FractionalRoutes,
  Count,
}

/** The observed flows, and how a plan differs from them. */
@final
export class Observed {
  flowOf: F64;
  flows: Flows;
  private fittedOf: F64;

  constructor(private features: Features) {
    this.flowOf = F64.filled(features.network.count, 0);
    this.fittedOf = F64.allocate(features.network.count);
    this.flows = new Flows(features.network);
  }

  /** Lists one person on each route that could be used, and on which at least `people` were seen. */
  listUsable(people: f64, usable: Flows): void {
    const routes = this.features.network.count;
    usable.clear(routes);
    for (let route = 0; route < routes; route++)
      if (this.flowOf[route] >= people && this.features.allows(route) && this.flows.limit(route) > 0)
        usable.add(route, 1);
  }

  /** Lists the fitted flows, with a 0 for each route that only the observed flows use. */
  listEither(fitted: Flows, either: Flows): void {
    const routes = this.features.network.count;
    this.spread(fitted);
    either.clear(min(routes, fitted.count + this.flows.count));
    for (let route = 0; route < routes; route++)
      if (this.fittedOf[route] > 0 || this.flowOf[route] > 0) either.add(route, this.fittedOf[route]);
  }

  squaredErrors(fitted: Flows): F64 {
    const squares = F64.allocate(fitted.count);
    for (let k = 0; k < fitted.count; k++) {
      const error = this.flowOf[fitted.route[k]] - fitted.flow[k];
      squares[k] = error * error;
    }
    return squares;
  }

  compare(fitted: Flows, totals: F64): void {
    this.spread(fitted);
    totals.fill(Total.Count, 0);
    for (let route = 0; route < this.features.network.count; route++) {
      if (!this.features.allows(route)) continue;
      const observed = this.flowOf[route];
      const error = observed - this.fittedOf[route];
      totals[Total.AllowedRoutes] = totals[Total.AllowedRoutes] + 1;
      totals[Total.SquaredError] = totals[Total.SquaredError] + error * error;
      totals[Total.SquaredFlow] = totals[Total.SquaredFlow] + observed * observed;
      totals[Total.CommonFlow] = totals[Total.CommonFlow] + Lanes.min(observed, this.fittedOf[route]);
      totals[Total.MissedRoutes] = totals[Total.MissedRoutes] + f64(abs(error) > UNMISSED * observed);
      totals[Total.FractionalRoutes] = totals[Total.FractionalRoutes] + f64(observed != floor(observed));
    }
  }

  private spread(fitted: Flows): void {
    this.fittedOf.fill(this.features.network.count, 0);
    for (let k = 0; k < fitted.count; k++) this.fittedOf[fitted.route[k]] = fitted.flow[k];
  }
}
