import { I32 } from "../memory/views";
import { Model } from "../problem/model";
import { RouteList } from "../routes/list";
import { SparseRoutes } from "../routes/sparse";

/** A real flow may miss its minimum by this share through rounding alone. */
const ROUNDING = 1e-13;

/** Looks up opening costs and minimum flows, a row at a time. Routes to the extra row and column have neither. */
@final
export class RouteRules {
  private sparse: SparseRoutes | null;
  /** For listed routes: the present row's entry for each column. */
  private entryOf: I32;
  private row: i32 = 0;

  constructor(private model: Model) {
    const routes = model.routes;
    this.sparse = routes instanceof SparseRoutes ? changetype<SparseRoutes>(routes) : null;
    this.entryOf = I32.allocate(model.columns.count);
  }

  /** Whether using a route is a choice that costs or binds. */
  get exist(): bool {
    return this.model.openingCost != null || this.model.minimumFlow != null;
  }

  /** No fewer than the routes that the model allows. */
  get routeCount(): i32 {
    const sparse = this.sparse;
    return sparse ? sparse.count : this.model.rows.count * this.model.columns.count;
  }

  /** Writes how many routes each place has at most. */
  countByPlace(counts: I32): void {
    const model = this.model;
    const sparse = this.sparse;
    counts.fill(model.places.count, sparse ? 0 : model.groups.count);
    for (let row = 0; sparse && row < sparse.rows; row++) {
      for (let k = sparse.start[row]; k < sparse.start[row + 1]; k++) {
        const place = model.transposed ? row : sparse.column[k];
        counts[place] = counts[place] + 1;
      }
    }
  }

  selectRow(row: i32): void {
    const sparse = this.sparse;
    this.row = row;
    if (!sparse || row >= sparse.rows || !this.exist) return;
    for (let k = sparse.start[row]; k < sparse.start[row + 1]; k++) this.entryOf[sparse.column[k]] = k;
  }

  openingCost(column: i32): f64 {
    const values = this.model.openingCost;
    return values && this.isInner(column) ? values.at(this.indexOf(column)) : 0;
  }

  /** 0 where any flow will do. */
  leastFlow(column: i32): f64 {
    const model = this.model;
    const values = model.minimumFlow;
    if (!values || !this.isInner(column)) return 0;
    const least = min(values.at(this.indexOf(column)), model.groups.mass[model.transposed ? column : this.row]);
    return model.integer && least <= 1 ? 0 : least;
  }

  /** The opening costs of a plan's routes; ∞ if one of them carries less than its minimum. */
  charge(plan: RouteList): f64 {
    let total: f64 = 0;
    for (let row = 0; row < this.model.rows.count && this.exist; row++) {
      this.selectRow(row);
      for (let k = plan.start[row]; k < plan.start[row + 1]; k++) {
        if (!(plan.flow[k] > 0)) continue;
        if (plan.flow[k] < (1 - ROUNDING) * this.leastFlow(plan.column[k])) return Infinity;
        total += this.openingCost(plan.column[k]);
      }
    }
    return total;
  }

  @inline private isInner(column: i32): bool {
    return this.row < this.model.rows.count && column < this.model.columns.count;
  }

  @inline private indexOf(column: i32): i32 {
    return this.sparse ? this.entryOf[column] : this.row * this.model.columns.count + column;
  }
}
