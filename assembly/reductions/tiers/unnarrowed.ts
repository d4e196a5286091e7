import { Answer } from "../../answer/answer";
import { Model } from "../../problem/model";
import { Status } from "../../run";
import { Tiers } from "./tiers";

/** For an answer that was found with the penalties as given: how little its gap says of the other costs. */
export function measureRestGap(model: Model, answer: Answer): void {
  if (answer.status == Status.Infeasible || answer.objective == Infinity) return;
  const tiers = new Tiers(model);
  if (!tiers.exist || !tiers.areDeliberate) return;
  const groups = model.groups;
  let pays = answer.costliest >= tiers.leastPenalty || -answer.objective >= tiers.leastPenalty;
  for (let k = 0; k < groups.count; k++) {
    if (answer.unserved[groups.labelOf(k)] > 0 && groups.idleCostOf(k) >= tiers.leastPenalty) pays = true;
  }
  const doubt = abs(answer.objective - answer.lowerBound) + f64.EPSILON * abs(answer.objective);
  if (pays && tiers.restCost > 0) answer.restGap = doubt / (tiers.restCost * groups.total);
}
