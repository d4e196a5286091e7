import { Certificate } from "../answer/certificate";
import { writePlan } from "../answer/plan";
import { writeWitness } from "../answer/witness";
import { ConvexSolver } from "../convex/solve";
import { I32 } from "../memory/views";
import { Core } from "../problem/core";
import { reduce } from "../problem/reduce";
import { RouteList } from "../routes/list";
import { Status } from "../run";
import { solveBySorting } from "./sorting";

/** Doubles cannot prove a smaller gap. */
export const FINEST_TOLERANCE = 1e-13;

/** One run of the convex solver on the certificate's model as it now stands. The prices are left on its sides. */
@final
export class Attempt {
  core: Core;
  /** Flows in the core form, unless `refuted`. */
  plan: RouteList;
  proved: bool;
  private cut: I32;

  constructor(
    public certificate: Certificate,
    sweepsOnly: bool,
    tolerance: f64,
  ) {
    const run = certificate.run;
    const wanted = run.tolerance;
    run.tolerance = tolerance;
    const core = reduce(certificate.model);
    const solver = new ConvexSolver(certificate.model, core, run, certificate);
    const sorted: RouteList | null = sweepsOnly ? null : solveBySorting(core, certificate);
    const proved = sorted != null || solver.solve(sweepsOnly);
    run.tolerance = wanted;
    this.core = core;
    this.proved = proved;
    this.plan = sorted ? sorted : solver.candidates.list;
    this.cut = solver.feasibility.cut;
  }

  get refuted(): bool {
    return this.cut.exists;
  }

  /** Has the next attempt start from this one's prices. */
  warmNext(): void {
    const model = this.certificate.model;
    model.warm = true;
    model.warmRoutes = 0;
    for (let k = 0; k < this.plan.count; k++) model.warmRoutes += f64(this.plan.flow[k] > 0);
  }

  /** Gives the certificate's answer its status, and the plan or the witness. */
  write(): void {
    const model = this.certificate.model;
    const answer = this.certificate.answer;
    answer.status = this.proved ? Status.Optimal : this.certificate.run.limit;
    if (this.refuted) writeWitness(model, this.cut, this.core.rows, this.core.blamesColumns, answer);
    else writePlan(model, this.plan, answer);
  }
}
