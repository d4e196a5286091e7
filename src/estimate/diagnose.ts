// Refuses a minimum that does not pin the weights down.
import { refuse } from "../problem/faults.js";
import { compare } from "./fit.js";
import { nameFeatures } from "./identify.js";
import type { Curvature, Loss } from "./loss.js";
import { diagonal, dot, invert, matrixOf, plus, times } from "./matrix.js";
import type { Minimum } from "./newton.js";

/** Curvature of which prices leave less than this share is rounding. */
const ROUNDING = 1e-20;
/** So is a sum of the Hessian's entries that is below this share of them. */
const CANCELLATION = 1e-13;
/** Congestion or entropy this many times the cost's spread may be hiding the cost altogether. */
const OVERWHELMING = 10;
/** A saving below this share of the cost's spread, per person, is the solver's error. */
const NO_SAVING = 1e-6;
/** A squared error below this share of the squared flows is the solver's own. */
const EXACT = 1e-16;
const NEARLY_EXACT = 1e-10;

function nounOf(loss: Loss): string {
  return loss.entropic ? "entropy" : "congestion";
}

function refuseZero(loss: Loss): never {
  refuse(
    `The best ${nounOf(loss)} is 0, or too small to show: the observed flows are as concentrated as the linear ` +
      `model's plan, or more so. Solve with no ${nounOf(loss)}, or fit flows in which groups split between places.`,
  );
}

function refuseUnbounded(loss: Loss): never {
  refuse(
    `The best ${nounOf(loss)} is unbounded: the observed flows do not favour the routes of lower cost by enough ` +
      "to show, so a plan that ignores cost fits them as well. Check that cost is lower on better routes, and that " +
      "its routes match the flows'.",
  );
}

/** Whether the plan stays as it is when congestion is scaled, perhaps with new cost weights. */
function levelIsFree(costCount: number, weights: Float64Array, { hessian, unabsorbed }: Curvature): boolean {
  const directions = matrixOf(weights.length, (p, q) => (p < costCount ? +(p === q) : q < costCount ? 0 : weights[q]));
  const pushes = directions.map((direction) => times(hessian, direction));
  const reduced = matrixOf(costCount + 1, (p, q) => dot(directions[p], pushes[q]));
  const floor = Float64Array.from(directions, (direction) => {
    const squares = direction.map((x) => x * x);
    return ROUNDING * dot(squares, unabsorbed) + CANCELLATION * dot(squares, diagonal(hessian));
  });
  return invert(reduced, floor).dependencies.some((indices) => indices.includes(costCount));
}

function refuseUndetermined(loss: Loss, indices: number[]): never {
  const names = nameFeatures(loss.data, indices);
  if (indices.length > 1) {
    refuse(
      `The flows cannot tell the weights of ${names} apart: on the routes in use they are collinear, so many weights ` +
        "give the same plan. Leave one of them out.",
    );
  }
  refuse(
    `The flows do not determine the weight of ${names}: no group splits between routes that differ in it, so it is ` +
      "unbounded, or a whole range gives the same plan. Leave it out, and forbid any routes that it keeps empty.",
  );
}

/** Whether the observed flows cost no less than the plan in `loss.fitted`. */
function savesNothing({ data, effects, fitted }: Loss, costWeights: Float64Array): boolean {
  const saving = dot(costWeights, plus(data.moments(fitted), -1, data.moments(data.observed)));
  return saving <= NO_SAVING * effects[0] * data.people;
}

export function checkDetermined(loss: Loss, minimum: Minimum): void {
  const { data, effects } = loss;
  const { point } = minimum;
  const { weights } = point;
  if (minimum.runaway === "zero") refuseZero(loss);
  if (minimum.runaway === "infinity" || weights[0] <= 0) refuseUnbounded(loss);
  loss.visit(point);
  const { squaredError, squaredFlow } = compare(data, loss.fitted);
  if (loss.level(weights) > OVERWHELMING * weights[0] * effects[0]) {
    loss.evaluate(weights.map((weight, k) => (k ? weight : 0)));
    const fitsAsWell = compare(data, loss.fitted).squaredError <= squaredError + EXACT * squaredFlow;
    if (
      fitsAsWell &&
      savesNothing(
        loss,
        weights.map((_, k) => (k ? 0 : 1)),
      )
    )
      refuseUnbounded(loss);
  }
  // A fit that runs towards a limit keeps traces of flow on routes that the limit, like the observed flows, leaves empty.
  const curvature = loss.curvature(
    point,
    false,
    squaredError <= NEARLY_EXACT * squaredFlow ? data.observed : loss.fitted,
  );
  const { hessian, unabsorbed } = curvature;
  if (!loss.entropic && levelIsFree(data.costCount, weights, curvature)) refuseZero(loss);
  const floor = unabsorbed.map((squares) => ROUNDING * squares);
  for (const indices of invert(hessian, floor).dependencies.slice(loss.first)) {
    if (indices.length === 1 && indices[0] === 0) refuseZero(loss);
    refuseUndetermined(loss, indices);
  }
}

/**
 * Matching squares yields some finite congestion even for flows that pay no heed to cost, so the fit is held against
 * the plan that ignores cost. Returns a warning if that plan is closer.
 */
export function checkCostMatters(loss: Loss, { point }: Minimum): string[] {
  const { data } = loss;
  loss.visit(point);
  const { squaredError, squaredFlow } = compare(data, loss.fitted);
  if (loss.entropic || squaredError <= EXACT * squaredFlow) return [];
  loss.spreadEvenly();
  if (compare(data, loss.fitted).squaredError > squaredError) return [];
  const costWeights = point.weights.map((weight, k) => (k < data.costCount ? weight : 0));
  if (savesNothing(loss, costWeights)) refuseUnbounded(loss);
  return [
    "The fit is further from the flows than spreading people in proportion to the sizes, whatever the cost; " +
      "these congestion features do not describe the flows.",
  ];
}
