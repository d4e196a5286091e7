// Whether a problem's costs fall into tiers, and how large the costs below a tier can be.
import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Model } from "../../problem/model";
import { Side } from "../../problem/side";
import { StoredRoutes } from "../../routes/stored";

/** Costs this many times all lower ones form a tier of penalties. At less, the tolerance leaves the rest four digits. */
const TIER_RATIO = 1e5;
/** Only a cost above this many units is taken for a penalty, so that ordinary problems are not even searched. */
export const LEAST_PENALTY = 1e6;
/** About how many routes' costs a sample reads. */
const SAMPLE = 1024;

/** The magnitudes of the finite costs, on routes and for the unserved, either side of a threshold. */
@final
export class Gap {
  /** The least above it, and the greatest of the others. */
  above: f64 = Infinity;
  below: f64 = 0;

  /** Looks for the highest gap of `TIER_RATIO` whose upper end is above `floor`. No magnitude is above `top`. */
  find(model: Model, top: f64, floor: f64): bool {
    for (; top > floor; top = this.below) {
      if (!this.split(model, top / TIER_RATIO, false)) return false;
      if (this.isWide) return this.above > floor && this.above < Infinity;
    }
    return false;
  }

  /**
   * The costs that are too low to be penalties, and so need no search: up to `LEAST_PENALTY`, counted in the unit of the
   * lower costs if a sample shows those to be small and far apart from the highest.
   */
  floor(model: Model, top: f64): f64 {
    const apart = this.split(model, top / TIER_RATIO, true) && this.isWide && this.below > 0;
    return LEAST_PENALTY * (apart ? min(1, this.below) : 1);
  }

  private get isWide(): bool {
    return this.above >= TIER_RATIO * this.below;
  }

  /** Returns false where the threshold lies among the distances between points. */
  private split(model: Model, threshold: f64, sampling: bool): bool {
    const groups = model.groups;
    this.above = Infinity;
    this.below = 0;
    if (groups.idleCost.exists) this.take(groups.idleCost, groups.count, threshold, 1);
    const greatest = greatestRouteCost(model);
    if (greatest <= threshold) this.below = max(this.below, greatest);
    else if (model.routes instanceof StoredRoutes) {
      const routes = changetype<StoredRoutes>(model.routes);
      this.take(routes.cost, routes.count, threshold, sampling ? (routes.count / SAMPLE) | 1 : 1);
    } else return false;
    return true;
  }

  /** Reads one pair of values in every `stride`. */
  private take(values: F64, count: i32, threshold: f64, stride: i32): void {
    const limit = f64x2.splat(threshold);
    const none = f64x2.splat(Infinity);
    let above = f64x2.splat(this.above);
    let below = f64x2.splat(this.below);
    for (let k = 0; k < count; k += 2 * stride) {
      const pair = f64x2.abs(k + 1 < count ? values.pair(k) : values.both(k));
      const isAbove = f64x2.gt(pair, limit);
      above = f64x2.pmin(above, v128.bitselect(pair, none, isAbove));
      below = f64x2.pmax(below, v128.andnot(pair, isAbove));
    }
    this.above = Lanes.least(above);
    this.below = Lanes.greatest(below);
  }
}

export function greatestRouteCost(model: Model): f64 {
  return max(model.greatestCost, -model.leastCost);
}

export function greatestIdleCost(groups: Side): f64 {
  let greatest: f64 = 0;
  if (groups.idleCost.exists) for (let k = 0; k < groups.count; k++) greatest = max(greatest, abs(groups.idleCost[k]));
  return greatest;
}

/** The most that congestion, crowding and the penalties on targets add to a marginal cost. */
export function curvedReach(model: Model): f64 {
  const flow = min(largestLoad(model.rows), largestLoad(model.columns));
  const onLines = max(lineReach(model.rows, model.columns), lineReach(model.columns, model.rows));
  return max(2 * model.greatestCongestion * flow, onLines);
}

function largestLoad(side: Side): f64 {
  let largest: f64 = 0;
  for (let k = 0; k < side.count; k++) largest = max(largest, side.most[k]);
  return largest;
}

function lineReach(side: Side, opposite: Side): f64 {
  let reach: f64 = 0;
  for (let k = 0; k < side.count && side.atMost; k++) {
    const load = min(side.most[k], opposite.mostTotal);
    reach = max(reach, 2 * (side.crowdingOf(k) * load + side.penaltyOf(k) * max(load, side.mass[k])));
  }
  return reach;
}
