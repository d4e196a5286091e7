// The entropic model, P_E: which ε is solved when.
import { Answer } from "../answer/answer";
import { Certificate } from "../answer/certificate";
import { writePlan } from "../answer/plan";
import { writeWitness } from "../answer/witness";
import { measureScales } from "../continuous/scales";
import { mark, rewind } from "../memory/arena";
import { F64 } from "../memory/views";
import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { reduce } from "../problem/reduce";
import { Candidates } from "../routes/candidates";
import { StoredRoutes } from "../routes/stored";
import { Algorithm, Run, Status } from "../run";
import { Kernel } from "./kernel";
import { prove } from "./proof";
import { ROUNDING_ERROR, Sinkhorn } from "./sinkhorn";

/** Doubles cannot hold marginals closer than about this. */
const FINEST_GOAL = 1e-15;
/** Prices cannot resolve an ε below this share of their size. */
const FINEST_BLUR = 1e-14;
const MAX_RETREATS = 16;

function largestPrice(price: F64, count: i32): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) if (price[k] > -Infinity) largest = max(largest, abs(price[k]));
  return largest;
}

/** α, or the nearest ε that doubles can resolve at the present prices. */
function leastBlur(core: Core, entropy: f64): f64 {
  const largest = max(largestPrice(core.rowPrice, core.rows), largestPrice(core.columnPrice, core.columns));
  return max(max(entropy, 1e-300), FINEST_BLUR * largest);
}

/** Lowers ε in stages from `blur` to α. Returns whether the plan is proved optimal; it has been judged either way. */
function descend(sinkhorn: Sinkhorn, certificate: Certificate, blur: f64, retreats: i32): bool {
  const kernel = sinkhorn.kernel;
  const entropy = certificate.model.entropy;
  let finalGoal = max(FINEST_GOAL, min(1e-3, 0.5 * kernel.run.tolerance));
  let roughGoal = 1e-2;
  let patience = 20;
  while (true) {
    const least = leastBlur(kernel.core, entropy);
    const last = blur < 1.5 * least;
    if (last) blur = least;
    kernel.goal = last ? finalGoal : max(finalGoal, roughGoal);
    kernel.rebuild(blur);
    if (sinkhorn.converge(patience)) {
      if (last) {
        if (prove(kernel, certificate)) return true;
        finalGoal *= 0.03;
        if (finalGoal < FINEST_GOAL) return false;
      }
      blur *= 0.25;
      roughGoal *= 0.5;
    } else if (kernel.run.stopped || kernel.error < ROUNDING_ERROR || retreats-- == 0) {
      return prove(kernel, certificate);
    } else {
      // What is left has far to go, which is quicker at a larger ε.
      blur *= max(16, 0.1 * sinkhorn.radius);
      roughGoal = min(roughGoal, 0.1 * kernel.error);
      patience += 10;
    }
  }
}

export function solveEntropic(model: Model, run: Run): Answer {
  const answer = new Answer();
  const core = reduce(model);
  run.algorithm = Algorithm.Sinkhorn;
  if (!model.warm) core.startPrices();
  if (model.restricted && core.massScale > 0) {
    const position = mark();
    const feasibility = new Feasibility();
    feasibility.check(new Candidates(core, run));
    if (feasibility.refuted) {
      writeWitness(model, feasibility.cut, core.rows, false, answer);
      return answer;
    }
    rewind(position);
  }

  const certificate = new Certificate(model, run, answer);
  const kernel = new Kernel(core, run, changetype<StoredRoutes>(model.routes).count);
  const sinkhorn = new Sinkhorn(kernel);
  let proved = false;
  if (model.warm) {
    kernel.blur = model.entropy;
    proved = descend(sinkhorn, certificate, 0, 0);
  }
  if (!model.warm || !(proved || run.stopped)) {
    if (model.warm) core.startPrices();
    kernel.blur = 0;
    const blur = core.massScale > 0 ? measureScales(core, 8).spacing : 0;
    proved = descend(sinkhorn, certificate, blur, MAX_RETREATS);
  }
  answer.status = proved ? Status.Optimal : run.limit;
  writePlan(model, kernel.list, answer);
  return answer;
}
