// ε-scaling: a problem with more entropy is easier, and its prices are a good start for the next.
import { F64 } from "../memory/views";
import { Kernel } from "./kernel";
import { ROUNDING_ERROR } from "./newton";
import { Plan } from "./plan";
import { prove } from "./proof";
import { Sinkhorn } from "./sinkhorn";
import { hasSlack } from "./slack";

/** Doubles cannot hold marginals closer than about this. */
const FINEST_GOAL = 1e-15;
/** Prices cannot resolve an ε below this share of their size. */
const FINEST_BLUR = 1e-14;
/** The first stage's goal. Each stage halves it, as what is left over takes longer to mend at a lower ε. */
const ROUGH_GOAL = 0.03;
const PATIENCE = 20;

function largestPrice(price: F64, count: i32): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < count; k++) if (price[k] > -Infinity) largest = max(largest, abs(price[k]));
  return largest;
}

/** α, or the nearest ε that doubles can resolve at the present prices. */
function leastBlur(kernel: Kernel, entropy: f64): f64 {
  const core = kernel.core;
  const largest = max(largestPrice(core.rowPrice, core.rows), largestPrice(core.columnPrice, core.columns));
  return max(max(entropy, 1e-300), FINEST_BLUR * largest);
}

/** Prices are nearly linear in ε, so they go on by `reach` times their last change. `earlier` tracks that. */
function extrapolate(kernel: Kernel, earlier: F64, reach: f64): void {
  const price = kernel.core.columnPrice;
  kernel.absorb(kernel.blur);
  for (let j = 0; j < kernel.core.columns; j++) {
    const present = price[j] - kernel.blur * kernel.sizeTermOf(j);
    if (reach > 0 && kernel.share[j] > 0) kernel.core.prices.raiseColumn(j, reach * (present - earlier[j]));
    earlier[j] = present;
  }
}

/** Lowers ε in stages from `blur` to α. Returns whether the plan is proved optimal; it has been judged either way. */
export function descend(sinkhorn: Sinkhorn, plan: Plan, blur: f64, retreats: i32): bool {
  const kernel = sinkhorn.kernel;
  const earlier = F64.allocate(kernel.core.columns);
  let earlierBlur: f64 = 0;
  let finalGoal = min(1e-3, 0.5 * kernel.run.tolerance);
  let roughGoal = ROUGH_GOAL;
  let patience = PATIENCE;
  while (true) {
    const least = leastBlur(kernel, plan.certificate.model.entropy);
    const last = !(blur > 1.5 * least);
    if (last) blur = least;
    const falling = earlierBlur > kernel.blur && kernel.blur > blur;
    extrapolate(kernel, earlier, falling ? (kernel.blur - blur) / (earlierBlur - kernel.blur) : 0);
    earlierBlur = kernel.blur;
    kernel.goal = last ? finalGoal : max(finalGoal, roughGoal);
    kernel.rebuild(blur, kernel.goal);
    if (hasSlack(kernel.model)) kernel.level();

    if (sinkhorn.converge(patience)) {
      if (last) {
        if (prove(plan)) return true;
        finalGoal *= 0.03;
        if (finalGoal < FINEST_GOAL) return false;
      }
      blur = min(0.25 * blur, 1e300);
      roughGoal *= 0.5;
    } else if (kernel.run.stopped || kernel.error < ROUNDING_ERROR || retreats-- == 0) {
      return prove(plan);
    } else {
      // What is left has far to go, which is quicker at a larger ε.
      blur *= max(16, 0.1 * sinkhorn.newton.radius);
      roughGoal = min(roughGoal, 1e-3 * kernel.error);
      patience += 30;
    }
  }
}
