import { F64, I32 } from "../memory/views";
import { Core } from "../problem/core";
import { DenseRoutes } from "../routes/dense";
import { RouteList } from "../routes/list";

/**
 * Picks the routes of the kernel. A matrix gets a scan of its own, since the common one expects few hits and this
 * one may take every route.
 */
@final
export class Truncation {
  /** A route is kept if its cost less its column's offer is below the row's threshold. */
  offer: F64;
  /** For each mask of four bits, the positions of those that are set. */
  private positions: I32 = I32.allocate(64);

  constructor(private core: Core) {
    // The scan reads past the last column, where it must find nothing.
    this.offer = F64.filled(core.columns + 3, -Infinity);
    for (let mask = 0; mask < 16; mask++) {
      for (let k = 4 * mask, bits = mask; bits != 0; bits &= bits - 1) this.positions[k++] = ctz(bits);
    }
  }

  /** Call when `offer` has changed. */
  takeOffers(): void {
    this.core.routes.priceColumns(this.offer);
  }

  /** The list must have room for four routes more than it gets. */
  appendRow(row: i32, threshold: f64, list: RouteList): void {
    const routes = this.core.routes;
    if (!(routes instanceof DenseRoutes)) {
      routes.appendRow(row, threshold, list);
      return;
    }
    const columns = routes.columns;
    const cost = changetype<DenseRoutes>(routes).cost.from(row * columns);
    const offer = this.offer;
    const positions = this.positions;
    const column = list.column;
    const limit = f64x2.splat(threshold);
    let end = list.count;
    for (let j = 0; j < columns; j += 4) {
      const low = f64x2.lt(f64x2.sub(v128.load(cost.address(j)), v128.load(offer.address(j))), limit);
      const high = f64x2.lt(f64x2.sub(v128.load(cost.address(j), 16), v128.load(offer.address(j), 16)), limit);
      const mask = i64x2.bitmask(low) | (i64x2.bitmask(high) << 2);
      v128.store(column.address(end), i32x4.add(i32x4.splat(j), v128.load(positions.address(4 * mask))));
      end += popcnt(mask);
    }
    const kept = list.cost;
    for (let k = list.count; k < end; k++) kept[k] = cost[column[k]];
    list.count = end;
  }
}
