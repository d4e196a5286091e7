// Refuses features whose weights no flows could tell.
import { refuse } from "../problem/faults.js";
import type { Data } from "./data.js";
import { diagonal, invert } from "./matrix.js";

/** Prices absorb a feature if they leave less than this share of its squares. Single precision leaves 1e-15. */
const ABSORBED = 1e-13;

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

function refuseCongestionFeatures(data: Data, indices: number[]): never {
  const names = nameFeatures(data, indices);
  if (indices.length === 1)
    refuse(`${names} is 0 on every route that could be used, so it has no weight; leave it out.`);
  refuse(
    `${names} are collinear: one is a weighted sum of the rest, so their weights cannot be told apart; ` +
      `leave out ${nameFeatures(data, indices.slice(-1))}.`,
  );
}

/** Returns each feature's root mean square over the routes that could be used, after prices for a cost feature. */
export function identify(data: Data): Float64Array {
  const { kernel, costCount } = data;
  const count = data.features.length;
  const usable = kernel.makeFlows();
  kernel.listUsable(usable);
  if (kernel.cycles(usable) === 0)
    refuse("Only one plan has the observed sums on the allowed routes, so the flows say nothing of any weight.");

  kernel.loadEffects(usable, 0, costCount);
  const floor = diagonal(data.products("Response", 0, costCount)).map((squares) => ABSORBED * squares);
  kernel.absorb();
  const ofCosts = data.products("Response", 0, costCount);
  for (const indices of invert(ofCosts, floor).dependencies) refuseCostFeatures(data, indices);

  kernel.loadEffects(usable, costCount, count);
  const ofCongestion = data.products("Response", costCount, count);
  for (const indices of invert(ofCongestion).dependencies.slice(costCount)) refuseCongestionFeatures(data, indices);

  const routes = data.massesOf(usable).supply.reduce((total, routes) => total + routes);
  // A congestion feature's effect on the marginal cost of one person is twice its value.
  return diagonal(ofCongestion).map((squares, k) => Math.sqrt((k < costCount ? ofCosts[k][k] : squares / 4) / routes));
}
