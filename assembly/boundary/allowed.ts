// A matrix that allows only a few routes a line is quicker to scan as a list, and is never stored whole. Any other stays
// a matrix, as a list has no samples to take first prices from.
import { F64, I32 } from "../memory/views";
import { SPARSE } from "../problem/core";
import { RouteSource } from "../routes/source";
import { SparseRoutes } from "../routes/sparse";
import { RouteValues } from "../routes/values";

/** This many entries are tested before a branch, which is hard to foresee. */
const GROUP = 32;

/** The allowed entries of the user's matrix, as far as it has been read. */
@final
export class Allowed {
  count: i32 = 0;
  read: i32 = 0;
  /** Each one's index in the matrix. */
  entry: I32;
  cost: F64;

  constructor(
    public groups: i32,
    public places: i32,
    public most: i32,
  ) {
    this.entry = I32.allocate(most + GROUP);
    this.cost = F64.allocate(most + GROUP);
  }
}

/** Null if a list could not give each line a route. */
export function startListing(groups: i32, places: i32): Allowed | null {
  const most = <i32>min(0.1 * groups * places, <f64>SPARSE * (groups + places));
  return most > max(groups, places) ? new Allowed(groups, places, most) : null;
}

/** One bit for each of the first eight entries. */
function eightAbove(costs: F64, limits: v128): i32 {
  const low = i16x8.narrow_i32x4_s(f64x2.gt(costs.pair(0), limits), f64x2.gt(costs.pair(2), limits));
  const high = i16x8.narrow_i32x4_s(f64x2.gt(costs.pair(4), limits), f64x2.gt(costs.pair(6), limits));
  return i16x8.bitmask(i16x8.narrow_i32x4_s(low, high));
}

/** Takes the next `count` entries, and lists any NaN among them too. Returns false once too many are allowed. */
export function listAllowed(allowed: Allowed, costs: F64, count: i32, maxCost: f64): bool {
  const limits = f64x2.splat(min(maxCost, f64.MAX_VALUE));
  const first = allowed.read;
  const entry = allowed.entry;
  const cost = allowed.cost;
  allowed.read += count;
  // The first entries get some leeway, so that the others need not be read to tell.
  const most = <i32>(allowed.most * min(1, 0.1 + <f64>allowed.read / allowed.groups / allowed.places));
  let listed = allowed.count;
  for (let group = 0; group < count && listed <= most; group += GROUP) {
    const size = min(GROUP, count - group);
    let above = 0;
    for (let k = 0; k < size; k += 8) above |= eightAbove(costs.from(group + k), limits) << k;
    for (let hits = ~above & (-1 >>> (GROUP - size)); hits != 0; hits &= hits - 1) {
      entry[listed] = first + group + ctz(hits);
      cost[listed++] = costs[group + ctz(hits)];
    }
  }
  allowed.count = listed;
  return listed <= most;
}

/** NaN if one is. */
export function leastAllowed(allowed: Allowed): f64 {
  let least = Infinity;
  for (let k = 0; k < allowed.count; k++) least = min(least, allowed.cost[k]);
  return least;
}

function pick(field: RouteValues, entry: I32, count: i32): RouteValues {
  return field.varies ? new RouteValues(field.values.pick(entry, count), true) : field;
}

/** The other fields are in the user's order. If `transposed`, the places become the rows. */
export function makeListed(
  allowed: Allowed,
  transposed: bool,
  congestion: RouteValues,
  capacity: RouteValues,
): RouteSource {
  const count = allowed.count;
  const places = allowed.places;
  const rows = transposed ? places : allowed.groups;
  const start = I32.filled(rows + 2, 0);
  const column = I32.allocate(count);
  const entry = I32.allocate(count);
  const cost = F64.allocate(count);
  for (let k = 0; k < count; k++) {
    const row = transposed ? allowed.entry[k] % places : allowed.entry[k] / places;
    start[row + 2] = start[row + 2] + 1;
  }
  for (let row = 0; row < rows; row++) start[row + 2] = start[row + 2] + start[row + 1];
  for (let k = 0; k < count; k++) {
    const group = allowed.entry[k] / places;
    const place = allowed.entry[k] - group * places;
    const row = transposed ? place : group;
    const slot = start[row + 1];
    start[row + 1] = slot + 1;
    column[slot] = transposed ? group : place;
    entry[slot] = allowed.entry[k];
    cost[slot] = allowed.cost[k];
  }
  const columns = allowed.groups + places - rows;
  return new SparseRoutes(
    rows,
    columns,
    start,
    column,
    cost,
    pick(congestion, entry, count),
    pick(capacity, entry, count),
  );
}
