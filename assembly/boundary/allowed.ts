// A matrix that allows only a few routes a line is quicker to scan as a list, and is never stored whole. Any other stays
// a matrix, as a list has no samples to take first prices from.
import { F64, I32 } from "../memory/views";
import { SPARSE } from "../problem/core";
import { RouteSource } from "../routes/source";
import { SparseRoutes } from "../routes/sparse";
import { RouteValues } from "../routes/values";

/** This many entries are tested at once. */
const GROUP = 8;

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

/** Takes the next `count` entries, and lists any NaN among them too. Returns false once too many are allowed. */
export function listAllowed(allowed: Allowed, costs: F64, count: i32, maxCost: f64): bool {
  const limit = min(maxCost, f64.MAX_VALUE);
  const limits = f64x2.splat(limit);
  const first = allowed.read;
  const entry = allowed.entry;
  const cost = allowed.cost;
  allowed.read += count;
  // The first entries get some leeway, so that the others need not be read to tell.
  const most = <i32>(allowed.most * min(1, 0.1 + <f64>allowed.read / allowed.groups / allowed.places));
  let listed = allowed.count;
  for (let group = 0; group < count && listed <= most; group += GROUP) {
    const next = costs.from(group);
    const low = v128.and(f64x2.gt(next.pair(0), limits), f64x2.gt(next.pair(2), limits));
    const high = v128.and(f64x2.gt(next.pair(4), limits), f64x2.gt(next.pair(6), limits));
    if (i64x2.all_true(v128.and(low, high))) continue;
    for (let k = group, end = min(count, group + GROUP); k < end; k++) {
      entry[listed] = first + k;
      cost[listed] = costs[k];
      listed += i32(!(costs[k] > limit));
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
