// People who may stay unserved and seats that may stay empty. They have no entropy, so they are no routes of the kernel
// but limits on its prices: ξ ≤ the price of being unserved, and λ ≤ 0.
import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { sortByKey } from "../numeric/order";
import { Core } from "../problem/core";
import { Model } from "../problem/model";
import { reduce } from "../problem/reduce";
import { exponentials, ln } from "./elementary";

export function hasSlack(model: Model): bool {
  return model.rows.atMost || model.columns.atMost;
}

/** The core form without extra lines, so that with slack it is not balanced. */
export function unborderedCore(model: Model): Core {
  if (!hasSlack(model)) return reduce(model);
  const people = model.rows.total;
  const seats = F64.allocate(model.columns.count);
  for (let j = 0; j < model.columns.count; j++) seats[j] = min(model.columns.mass[j], 2 * people);
  const core = new Core(model.routes, model.rows.mass, seats);
  core.massScale = model.columns.total > 0 ? min(people, model.columns.total) : people;
  core.typicalMass = core.massScale / max(core.rows, core.columns);
  for (let j = 0; j < core.columns; j++) core.prices.setColumn(j, seats[j] > 0 ? model.columns.price[j] : -Infinity);
  return core;
}

/** Keeps the prices of places that may stay part empty at most 0, and at 0 where they cannot fill. */
export function capColumnPrices(model: Model, core: Core): void {
  for (let j = 0; j < core.columns && model.columns.atMost; j++) {
    if (core.columnPrice[j] > 0 || core.demand[j] > model.rows.total) core.prices.setColumn(j, 0);
  }
}

/**
 * Row i sends mass[i] × min(1, exp(t − full[i])) once all prices have risen by t, and nothing if full[i] is ∞. Returns
 * the t at which they send `wanted` together, or ∞ if they never do. Sorts `full`.
 */
export function riseToSend(mass: F64, full: F64, count: i32, wanted: f64): f64 {
  const position = mark();
  const row = I32.range(count);
  sortByKey(full, row, 0, count);
  while (count > 0 && full[count - 1] == Infinity) count--;
  // What the rows from k on send when row k is just full.
  const tail = F64.allocate(count + 1);
  for (let k = 0; k < count; k++) tail[k] = k + 1 < count ? full[k] - full[k + 1] : 0;
  exponentials(tail, count, tail);
  tail[count] = 0;
  for (let k = count - 1; k >= 0; k--) tail[k] = mass[row[k]] + tail[k] * tail[k + 1];
  let rise = Infinity;
  for (let k = 0; k < count; wanted -= mass[row[k++]]) {
    if (tail[k] < wanted) continue;
    rise = full[k] + ln(wanted / tail[k]);
    break;
  }
  rewind(position);
  return rise;
}
