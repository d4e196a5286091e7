// The proof that there is no plan: lines that need more than the lines open to them can give.
import { F64, I32 } from "../memory/views";
import { Sum } from "../numeric/sum";
import { Model } from "../problem/model";
import { Side } from "../problem/side";
import { RouteList } from "../routes/list";
import { Status } from "../run";
import { Answer, Reason } from "./answer";

/** Real totals that differ by less than this share differ only by rounding. */
const TOTAL_ROUNDING = 1e-12;

/** Whether a side needs more than all of the other can give. */
function outweighs(side: Side, opposite: Side): bool {
  const needed = side.leastTotal;
  const excess = needed - opposite.mostTotal;
  return (side.atMost || opposite.atMost) && (excess >= 1 || excess > TOTAL_ROUNDING * needed);
}

/** Writes the witness and returns true if the totals alone leave no plan. `reduce` takes for granted that they do not. */
export function refuteByTotals(model: Model, answer: Answer): bool {
  const ofColumns = outweighs(model.columns, model.rows);
  if (!ofColumns && !outweighs(model.rows, model.columns)) return false;
  new Witness(model, I32.none(), 0, ofColumns).write(answer);
  return true;
}

/** Explains a cut of the core form. Either its rows are short or the columns beyond it are; if both, `ofColumns` picks. */
export function writeWitness(model: Model, cut: I32, coreRows: i32, ofColumns: bool, answer: Answer): void {
  const witness = new Witness(model, cut, coreRows, ofColumns);
  if (witness.shortfall > TOTAL_ROUNDING * (ofColumns ? model.columns : model.rows).leastTotal)
    return witness.write(answer);
  const other = new Witness(model, cut, coreRows, !ofColumns);
  (witness.shortfall >= 1 || witness.shortfall > other.shortfall ? witness : other).write(answer);
}

@final
class Witness {
  shortfall: f64 = 0;
  /** 1 for the lines that are short, and on the other side for those open to them. */
  private isShort: F64;
  private isOpen: F64;

  /** The short lines are columns if `ofColumns`. Without a `cut`, they are all those that need anything. */
  constructor(
    private model: Model,
    cut: I32,
    coreRows: i32,
    private ofColumns: bool,
  ) {
    const short = ofColumns ? model.columns : model.rows;
    const open = ofColumns ? model.rows : model.columns;
    this.isShort = F64.allocate(short.count);
    this.isOpen = F64.filled(open.count, 0);
    const shortfall = new Sum();
    for (let k = 0; k < short.count; k++) {
      const inCut = !cut.exists || (ofColumns ? cut[coreRows + k] == 0 : cut[k] != 0);
      this.isShort[k] = i32(inCut && short.leastOf(k) > 0);
      shortfall.add(this.isShort[k] * short.leastOf(k));
    }
    const reach = model.routes.bounded ? this.findReach(open) : this.findUnlimitedReach(short, open);
    for (let k = 0; k < open.count; k++) shortfall.add(-min(reach[k], open.most[k]));
    this.shortfall = shortfall.value;
  }

  write(answer: Answer): void {
    const model = this.model;
    const groupsAreShort = this.ofColumns == model.transposed;
    answer.status = Status.Infeasible;
    answer.reason = model.places.atMost ? Reason.MinimumUnmet : Reason.PlacesUnfilled;
    if (groupsAreShort) answer.reason = Reason.GroupsUnplaced;
    answer.shortfall = this.shortfall;
    answer.from = I32.allocate(model.groups.count);
    answer.to = I32.allocate(model.places.count);
    answer.fromCount = listMarked(model.groups, groupsAreShort ? this.isShort : this.isOpen, answer.from);
    answer.toCount = listMarked(model.places, groupsAreShort ? this.isOpen : this.isShort, answer.to);
  }

  /** Marks the open lines, and returns what the routes between each and the short lines can carry, or enough of it. */
  private findReach(open: Side): F64 {
    const source = this.model.routes;
    const ofColumns = this.ofColumns;
    const isShort = this.isShort;
    const isOpen = this.isOpen;
    const reach = F64.filled(open.count, 0);
    const columnPrice = F64.allocate(source.columns);
    for (let j = 0; j < source.columns; j++) columnPrice[j] = ofColumns && !isShort[j] ? -Infinity : 0;
    source.priceColumns(columnPrice);
    const routes = new RouteList(1, source.columns, source.bounded);
    for (let row = 0, unlimited = 0; row < source.rows && unlimited < open.count; row++) {
      if (!ofColumns && !isShort[row]) continue;
      routes.count = 0;
      source.appendRow(row, Infinity, routes);
      for (let k = 0; k < routes.count; k++) {
        const line = ofColumns ? row : routes.column[k];
        if (routes.capacityOf(k) == 0 || (isOpen[line] && reach[line] >= open.most[line])) continue;
        isOpen[line] = 1;
        reach[line] = reach[line] + routes.capacityOf(k);
        unlimited += i32(reach[line] >= open.most[line]);
      }
    }
    return reach;
  }

  /** The same where no route has a capacity, without listing them all. */
  private findUnlimitedReach(short: Side, open: Side): F64 {
    const price = F64.allocate(short.count);
    const reach = F64.allocate(open.count);
    for (let k = 0; k < short.count; k++) price[k] = this.isShort[k] ? 0 : -Infinity;
    if (this.ofColumns) this.model.routes.rowMinima(price, reach);
    else this.model.routes.columnMinima(price, reach);
    for (let k = 0; k < open.count; k++) {
      this.isOpen[k] = i32(reach[k] < Infinity);
      reach[k] = reach[k] < Infinity ? Infinity : 0;
    }
    return reach;
  }
}

export function listMarked(side: Side, marks: F64, list: I32): i32 {
  const ordered = side.inUserOrder(marks);
  let count = 0;
  for (let k = 0; k < side.count; k++) if (ordered[k]) list[count++] = k;
  return count;
}
