import type { Plan } from "../types.js";
import type { Address } from "../wasm/kernel.js";
import { Data } from "./data.js";
import { checkObservations } from "./input.js";
import type { Fit, Observations } from "./types.js";

/** Sums over the allowed routes. */
export interface Comparison {
  routes: number;
  squaredError: number;
  squaredFlow: number;
  commonFlow: number;
  /** The routes whose observed flow is missed. */
  missedRoutes: number;
  /** The routes whose observed flow is not a whole number. */
  fractionalRoutes: number;
}

export function compare(data: Data, fitted: Address): Comparison {
  const totals = data.read(6, (address) => data.kernel.compare(fitted, address));
  const [routes, squaredError, squaredFlow, commonFlow, missedRoutes, fractionalRoutes] = totals;
  return { routes, squaredError, squaredFlow, commonFlow, missedRoutes, fractionalRoutes };
}

export function summarise({ routes, squaredError, squaredFlow, commonFlow }: Comparison, people: number): Fit {
  const variation = squaredFlow - people ** 2 / routes;
  return {
    srmse: Math.sqrt(squaredError * routes) / people,
    commonPart: commonFlow / people,
    rSquared: variation > 0 ? 1 - squaredError / variation : NaN,
  };
}

/**
 * How close any plan is to observed flows, in the measures of `estimate`. The cost says only which routes are allowed.
 *
 * @throws InvalidProblemError if either is malformed, or has people on a forbidden route.
 */
export function measureFit(observations: Observations, plan: Plan): Fit {
  checkObservations(observations);
  const data = new Data(observations, [{ name: "cost", label: "cost", values: observations.cost }], 1, false);
  const flowOf = data.write("plan", new Float64Array(data.shape.routes));
  data.addPlan("plan", plan, false, flowOf);
  const fitted = data.kernel.makeFlows();
  data.kernel.collect(fitted, flowOf);
  return summarise(compare(data, fitted), data.people);
}
