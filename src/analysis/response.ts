import type { Address, Kernel } from "../wasm/kernel.js";
import { withWorkspace } from "../wasm/workspace.js";
import type { Support } from "./support.js";

/** See assembly/analysis/response.ts. */
interface ResponseKernel extends Kernel {
  balanceArcs(
    nodes: number,
    excess: Address,
    grounded: Address,
    arcs: number,
    tail: Address,
    head: Address,
    weight: Address,
    flow: Address,
    leastFlow: number,
  ): number;
}

/** An arc with no curvature is given this share of the least there is, which moves the answer by about as much. */
const FLAT_SHARE = 1e-12;

/**
 * The rates x of the support's amounts that minimise Σ slope × x + curvature × x² / 2, while each node sends out its
 * `excess`. Both `slope` and the result are indexed by entry. Undefined if the solve does not converge.
 */
export function respond(support: Support, excess: Float64Array, slope: Float64Array): Float64Array | undefined {
  const { tail, head, curvature, entry, parts } = support;
  const least = curvature.reduce((lowest, value) => Math.min(lowest, value || Infinity), Infinity);
  const flat = least < Infinity ? FLAT_SHARE * least : 1;
  const weight = curvature.map((value) => 1 / (value || flat));
  const start = entry.map((index, arc) => -slope[index] * weight[arc]);
  const lightest = weight.reduce((lowest, value) => Math.min(lowest, value), Infinity);
  // Where the true rates are all 0, passes shrink them for ever; this is where they count as gone.
  const leastFlow = entry.reduce((sum, index) => sum + Number.EPSILON * Math.abs(slope[index]) * lightest, 0);

  // One node of each part is held at a potential of 0, which makes the system regular. It also takes up the part's
  // rounding, so it is an end of the heaviest arc.
  const heaviest = new Int32Array(excess.length).fill(-1);
  tail.forEach((node, arc) => {
    const root = parts.rootOf(node);
    if (heaviest[root] < 0 || weight[arc] > weight[heaviest[root]]) heaviest[root] = arc;
  });
  const grounded = heaviest.map((_, node) => Number((tail[heaviest[parts.rootOf(node)]] ?? node) === node));

  return withWorkspace((workspace) => {
    const doubles = (values: ArrayLike<number>): Address => {
      const address = workspace.allocateDoubles(values.length);
      workspace.doubles.set(values, address >>> 3);
      return address;
    };
    const integers = (values: ArrayLike<number>): Address => {
      const address = workspace.allocateIntegers(values.length);
      new Int32Array(workspace.doubles.buffer, address).set(values);
      return address;
    };
    const flow = doubles(start);
    const nodes = [excess.length, doubles(excess), integers(grounded)] as const;
    const arcs = [entry.length, integers(tail), integers(head), doubles(weight), flow] as const;
    if (!(workspace.kernel as ResponseKernel).balanceArcs(...nodes, ...arcs, leastFlow)) return undefined;
    const rates = new Float64Array(slope.length);
    workspace.readDoubles(flow, entry.length).forEach((rate, arc) => (rates[entry[arc]] = rate));
    return rates;
  });
}
