// Refuses features whose weights no flows could tell.
import { InvalidProblemError } from "../errors.js";
import { refuse } from "../problem/faults.js";
import type { Address } from "../wasm/kernel.js";
import type { Data } from "./data.js";
import { diagonal, invert, type Matrix, sum } from "./matrix.js";

/** Prices absorb a feature if they leave less than this share of its squares. Single precision leaves 1e-15. */
const ABSORBED = 1e-13;
/** Files round their numbers, which leaves up to these shares of a feature that is absorbed, or collinear. */
const NEARLY = { absorbed: 1e-5, collinear: 0.005 };

export interface Identified {
  /** For each cost feature, the root mean square of what prices leave of it, over the usable routes. */
  spreads: Float64Array;
  /** Of features that are only just identified. */
  doubts: string[];
}

export function nameFeatures(data: Data, indices: number[]): string {
  return new Intl.ListFormat("en-GB").format(indices.map((k) => data.features[k].label));
}

function refuseCostFeatures(data: Data, indices: number[]): never {
  const names = nameFeatures(data, indices);
  if (indices.length > 1) {
    refuse(
      `${names} are collinear: apart from terms for groups and places, one is a weighted sum of the rest, so their ` +
        `weights cannot be told apart; leave out ${nameFeatures(data, indices.slice(-1))}.`,
    );
  }
  refuse(
    `${names} is a term for the group plus a term for the place, which the prices absorb: every plan pays the same ` +
      (indices[0] === 0
        ? "for it, so it cannot set the unit; give as cost something that depends on the pair, such as distance."
        : "for it, so its weight cannot be identified; leave it out, or multiply it by something that depends on the pair."),
  );
}

/** The weights of such features follow their rounding, and the standard errors do not show it. */
function warnOfNearMisses(data: Data, products: Matrix, squares: Float64Array): string[] {
  const left = diagonal(products);
  const absorbed = [...left.keys()].filter((k) => k > 0 && left[k] < NEARLY.absorbed * squares[k]);
  const floor = left.map((rest) => NEARLY.collinear * rest);
  return [
    ...absorbed.map(
      (k) =>
        `${nameFeatures(data, [k])} is almost a term for the group plus a term for the place, which the prices absorb. ` +
        "If the rest is only rounding, its weight means nothing; leave it out.",
    ),
    ...invert(products, floor, Math.sqrt(NEARLY.collinear)).dependencies.map(
      (indices) =>
        `${nameFeatures(data, indices)} are almost collinear, as a distance in two units would be. If they differ ` +
        `only by rounding, none of the weights can be trusted; leave out ${nameFeatures(data, indices.slice(-1))}.`,
    ),
  ];
}

function identifyCosts(data: Data, usable: Address): Identified {
  const { kernel, costCount } = data;
  kernel.loadEffects(usable, 0, costCount);
  const whole = diagonal(data.products("Response", 0, costCount));
  const floor = whole.map((squares) => ABSORBED * squares);
  kernel.absorb(false);
  const products = data.products("Response", 0, costCount);
  for (const indices of invert(products, floor).dependencies) refuseCostFeatures(data, indices);
  const routes = sum(data.massesOf(usable).supply);
  const spreads = diagonal(products).map((squares) => Math.sqrt(squares / routes));
  return { spreads, doubts: warnOfNearMisses(data, products, whole) };
}

/** Congestion shows only where there are people: elsewhere, more of it always fits at least as well. */
function identifyCongestion(data: Data, used: Address, where: string): void {
  const { costCount, features } = data;
  data.kernel.loadEffects(used, costCount, features.length);
  for (const indices of invert(data.products("Response", costCount, features.length)).dependencies.slice(costCount)) {
    const names = nameFeatures(data, indices);
    refuse(
      indices.length === 1
        ? `${names} is 0 on all routes ${where}, so its weight is unbounded or has no effect; leave it out.`
        : `${names} are collinear on the routes ${where}: one is a weighted sum of the rest, so their weights ` +
            `cannot be told apart; leave out ${nameFeatures(data, indices.slice(-1))}.`,
    );
  }
}

export function identify(data: Data, sampled: boolean): Identified {
  const { kernel } = data;
  const routes = kernel.makeFlows();
  kernel.listUsable(0, routes);
  if (kernel.cycles(routes) === 0)
    refuse("Only one plan has the observed sums on the allowed routes, so the flows say nothing of any weight.");
  const identified = identifyCosts(data, routes);
  if (data.costCount === data.features.length) return identified;

  // One sampled person is no sign of crowding.
  kernel.listUsable(sampled ? 2 : Number.MIN_VALUE, routes);
  if (sum(data.massesOf(routes).supply) === 0)
    refuse("No route has two sampled people, so the flows cannot show congestion; merge groups, or count more people.");
  identifyCongestion(data, routes, sampled ? "with two or more people" : "in use");
  return identified;
}

/** Doubtful features can send a fit anywhere, so a refusal names them first. */
export function blamingFeatures<T>(doubts: string[], check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (error instanceof InvalidProblemError) error.message = [...doubts, error.message].join(" ");
    throw error;
  }
}
