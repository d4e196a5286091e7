// Flows made from known weights. Every per-route field is flat.
import { solve } from "hqot";
import { generator, workload } from "../../bench/workloads.js";

export const TRUTH = { fee: 3, base: 0.2, narrow: 0.4 };

export function town(rows = 40, columns = 8, seed = 1) {
  const { supply, demand, cost } = workload(`town/same/0/${rows}x${columns}`, seed);
  const random = generator(seed + 100);
  const field = (entry) => cost.map((_, k) => entry(Math.floor(k / columns), k % columns, k));
  const narrowness = demand.map(random);
  const [fee, narrow] = [field(() => Math.round(random())), field((_, j) => narrowness[j])];
  const truth = {
    cost: cost.map((c, k) => c + TRUTH.fee * fee[k]),
    congestion: narrow.map((z) => TRUTH.base + TRUTH.narrow * z),
  };

  function flowsOf(fields) {
    const { from, to, flow } = solve({ supply, demand, cost, ...fields }).plan;
    const flat = new Float64Array(rows * columns);
    flow.forEach((amount, k) => (flat[from[k] * columns + to[k]] = amount));
    return flat;
  }

  function poisson(mean) {
    let count = 0;
    for (let clock = -Math.log(1 - random()); clock < mean; clock -= Math.log(1 - random())) count++;
    return count;
  }

  return {
    ...{ supply, demand, cost, fee, narrow, truth, random, field, flowsOf },
    sample: (flows) => flows.map(poisson),
    /** Observations with no features, and with the true ones. */
    bare: { rows, columns, cost },
    full: { rows, columns, cost, costFeatures: { fee }, congestionFeatures: { base: 1, narrow } },
  };
}

export const weightsOf = ({ costWeights, congestionWeights, entropy }) => ({
  ...costWeights,
  ...congestionWeights,
  ...(entropy && { entropy }),
});

/** The largest relative error of the result's weights. */
export const worstError = (result, truth) =>
  Math.max(...Object.entries(truth).map(([name, value]) => Math.abs(weightsOf(result)[name].value / value - 1)));
