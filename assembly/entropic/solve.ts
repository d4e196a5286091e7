// The entropic model, P_E: whether a plan exists, and where to start looking for it.
import { Answer } from "../answer/answer";
import { Certificate } from "../answer/certificate";
import { writeWitness } from "../answer/witness";
import { measureScales } from "../convex/scales";
import { mark, rewind } from "../memory/arena";
import { Feasibility } from "../problem/feasibility";
import { Model } from "../problem/model";
import { reduce } from "../problem/reduce";
import { Candidates } from "../routes/candidates";
import { StoredRoutes } from "../routes/stored";
import { Algorithm, Run, Status } from "../run";
import { Kernel } from "./kernel";
import { Plan } from "./plan";
import { Sinkhorn } from "./sinkhorn";
import { unborderedCore } from "./slack";
import { descend } from "./stages";

/** Tried in this order, until one leads to a proof. */
enum Start {
  Warm,
  /** At an ε that spreads each row over several routes. */
  Wide,
  /** At α. A wide start can leave prices too large for a proof, if it takes "forbidden" for an ordinary cost. */
  Narrow,
}

const FIRST_ROUTES = 8;
const MAX_RETREATS = 16;

/** Writes the witness if no plan exists. Prices would only run off slowly, so a maximum flow decides first. */
function refute(model: Model, run: Run, answer: Answer): bool {
  const position = mark();
  const core = reduce(model);
  const feasibility = new Feasibility();
  core.prices.start();
  if (core.massScale > 0) feasibility.check(new Candidates(core, run));
  if (feasibility.refuted) writeWitness(model, feasibility.cut, core.rows, core.blamesColumns, answer);
  else rewind(position);
  return feasibility.refuted;
}

export function solveEntropic(model: Model, run: Run, answer: Answer): void {
  run.algorithm = Algorithm.Sinkhorn;
  if (model.restricted && !(model.rows.atMost && model.columns.atMost) && refute(model, run, answer)) return;

  const core = unborderedCore(model);
  // Between points, the kernel's list grows as it needs to.
  const stored = model.routes instanceof StoredRoutes ? changetype<StoredRoutes>(model.routes).count : 0;
  const kernel = new Kernel(model, core, run, stored);
  const sinkhorn = new Sinkhorn(kernel);
  const plan = new Plan(kernel, new Certificate(model, run, answer));
  let proved: bool = false;
  for (let start = model.warm ? Start.Warm : Start.Wide; start <= Start.Narrow; start++) {
    if (start != Start.Warm) core.prices.start();
    kernel.blur = start == Start.Warm ? model.entropy : 0;
    const blur = start == Start.Wide && core.massScale > 0 ? measureScales(core, FIRST_ROUTES).spacing : 0;
    proved = descend(sinkhorn, plan, blur, start == Start.Warm ? 0 : MAX_RETREATS);
    if (proved || run.stopped) break;
  }
  answer.status = proved ? Status.Optimal : run.limit;
  plan.write();
}
