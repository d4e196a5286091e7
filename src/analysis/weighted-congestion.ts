import type { NumberArray, PerRoute, Routes } from "../types.js";
import { checkKeys, checkNumber, NON_NEGATIVE, readMatrix, refuse } from "./fields.js";
import { readMasses } from "./model.js";
import { countRoutes } from "./network.js";

/**
 * The `congestion` of the paper's Appendix A, a = (ε/2) w / (μᵢνⱼ), whose optimum converges as a discretisation is
 * refined. It is flat: row-major, or one entry a listed route. `weight` is w; default 1.
 */
export function weightedCongestion(
  problem: { supply: NumberArray; demand: NumberArray; routes?: Routes },
  options: { epsilon: number; weight?: PerRoute },
): Float64Array {
  checkKeys("options", options, "epsilon, weight");
  const epsilon = checkNumber("epsilon", options.epsilon, NON_NEGATIVE);
  const supply = readMasses("supply", problem?.supply);
  const demand = readMasses("demand", problem.demand);
  const [n, m, routes] = [supply.length, demand.length, problem.routes];
  const listed = routes && countRoutes(routes, n, m);
  const weight = readMatrix("weight", options.weight ?? 1, n, m, NON_NEGATIVE, listed);
  const congestion = new Float64Array(listed ?? n * m);
  for (let k = 0; k < congestion.length; k++) {
    const i = routes ? routes.from[k] : Math.floor(k / m);
    const j = routes ? routes.to[k] : k - i * m;
    // A route with an empty end carries nothing, so its a is left at 0.
    if (supply[i] && demand[j]) congestion[k] = ((epsilon / 2) * weight(i, j, k)) / supply[i] / demand[j];
    if (congestion[k] === Infinity)
      refuse(`supply[${i}] × demand[${j}] is too small to divide by; round tiny masses to 0.`);
  }
  return congestion;
}
