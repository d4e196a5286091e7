import { F64 } from "../../memory/views";
import { Lanes } from "../../numeric/lanes";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { Floor } from "./floor";

/** A route is held once it is this many margins from giving way. */
const FIRM_MARGINS: f64 = 1;
/** Routes are put aside only if that shortens the list by this share, as all those held must move to make room. */
const WORTH_HOLDING = 0.25;

/**
 * Keeps off the list the full routes that are far from giving way, as a scan does empty ones. It does so only in a tall
 * problem: in others, single columns' prices move too far.
 */
@final
export class HeldRoutes {
  /** What they carry: from each row, to each column, and in all. */
  sent: F64;
  load: F64;
  total: f64 = 0;
  private moving: RouteList;

  constructor(
    private candidates: Candidates,
    private floor: Floor,
  ) {
    const core = candidates.core;
    this.moving = new RouteList(core.routes.bounded ? core.rows : 0, core.columns, true);
    this.sent = F64.filled(core.rows, 0);
    this.load = F64.filled(core.columns, 0);
  }

  /**
   * Lists the routes that are no longer firm and, if it `holds`, takes off those that now are. While prices are still on
   * the move, a route that left the list would not be there to stop them. The flows must then be loaded again.
   */
  review(holds: bool): void {
    const candidates = this.candidates;
    const list = candidates.list;
    if (!list.bounded || !candidates.core.isTall || candidates.keepAll) return;
    this.transfer(false, FIRM_MARGINS);
    if (!holds) return;
    let firm = 0;
    for (let row = 0; row < list.rows; row++) {
      for (let k = list.start[row]; k < list.start[row + 1]; k++) firm += i32(this.isFirm(list, row, k, FIRM_MARGINS));
    }
    if (firm > WORTH_HOLDING * list.count) this.transfer(true, FIRM_MARGINS);
  }

  /** Puts them all back on the list, which then holds the whole plan. Returns whether there were any. */
  release(): bool {
    return this.transfer(false, Infinity);
  }

  @inline private isFirm(list: RouteList, row: i32, route: i32, margins: f64): bool {
    const candidates = this.candidates;
    const column = list.column[route];
    const gain = candidates.core.rowPrice[row] - list.cost[route] + candidates.core.columnPrice[column];
    const filling = 2 * Lanes.max(list.congestion[route], this.floor.at(row, column)) * list.capacity[route];
    return gain - filling > margins * (candidates.rowMargin[row] + candidates.columnMargin[column]);
  }

  /** Holds the routes that are `firm` by so many margins, or lists those that are not. Returns whether any moved. */
  private transfer(firm: bool, margins: f64): bool {
    const source = firm ? this.candidates.list : this.candidates.held;
    const target = firm ? this.candidates.held : this.candidates.list;
    if (source.count == 0) return false;
    const moving = this.moving;
    const sign: f64 = firm ? 1 : -1;
    if (target.anchor.exists) moving.addAnchors();
    moving.count = 0;
    moving.reserve(source.count);
    let kept = 0;
    for (let row = 0, k = 0; row < source.rows; row++) {
      for (const end = source.start[row + 1]; k < end; k++) {
        if (this.isFirm(source, row, k, margins) != firm) {
          if (kept < k) source.copyRoute(kept, source, k);
          kept++;
          continue;
        }
        const column = source.column[k];
        const capacity = source.capacity[k];
        moving.push(column, source.cost[k], source.congestion[k], capacity);
        moving.flow[moving.count - 1] = capacity;
        if (moving.anchor.exists) moving.anchor[moving.count - 1] = capacity;
        this.sent[row] = this.sent[row] + sign * capacity;
        this.load[column] = this.load[column] + sign * capacity;
        this.total += sign * capacity;
      }
      source.start[row + 1] = kept;
      moving.start[row + 1] = moving.count;
    }
    source.count = kept;
    target.merge(moving);
    this.candidates.countColumns();
    return moving.count > 0;
  }
}
