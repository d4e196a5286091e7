import type { Highs, ModelData } from "highs";
import { duration } from "../harness/format.js";
import type { SearchAnswer } from "../harness/search.js";
import { Absent, type Report } from "../harness/suite.js";
import { time } from "../harness/timing.js";
import { accuracy, type Flows, flowsOf, judge } from "../judge/index.js";
import { type DenseWorkload, entry, type OpeningWorkload } from "../workloads.js";
import { type Finish, timedOutAt } from "./race.js";

export async function loadHighs(report?: Report): Promise<Highs> {
  const module = await import("highs").catch(() => {
    throw new Absent("highs is absent: run `npm ci`.");
  });
  const highs = await (module.default as unknown as () => Promise<Highs>)();
  report?.version(`HiGHS ${highs.version.string}`);
  return highs;
}

/** A model that is built column by column. Its first rows are the marginals. */
export class TransportModel {
  /** The route whose flow each column adds to, or -1. */
  readonly routes: number[] = [];
  private readonly rowLower: number[];
  private readonly rowUpper: number[];
  private readonly colCost: number[] = [];
  private readonly colUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  constructor(readonly problem: DenseWorkload) {
    this.rowLower = [...problem.supply, ...problem.demand];
    this.rowUpper = [...this.rowLower];
  }

  /** Adds a constraint "… ≤ 0". */
  addRow(): number {
    this.rowLower.push(-Infinity);
    return this.rowUpper.push(0) - 1;
  }

  /** Makes a row "… ≤ upper". */
  limitRow(row: number, upper: number): void {
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = upper;
  }

  addColumn(route: number, cost: number, upper: number, entries: [row: number, value: number][] = []): void {
    const [n, m] = [this.problem.supply.length, this.problem.demand.length];
    const marginals = route < 0 ? [] : [Math.floor(route / m), n + (route % m)].map((row) => [row, 1]);
    for (const [row, value] of [...marginals, ...entries]) {
      this.indices.push(row);
      this.values.push(value);
    }
    this.starts.push(this.indices.length);
    this.routes.push(route);
    this.colCost.push(cost);
    this.colUpper.push(upper);
  }

  data(): ModelData {
    const { rowLower, rowUpper, colCost, colUpper, starts, indices, values } = this;
    const size = { numRows: rowLower.length, numCols: colCost.length };
    const matrix = { format: "csc", ...size, starts, indices, values } as const;
    return { ...size, rowLower, rowUpper, colCost, colLower: colCost.map(() => 0), colUpper, matrix };
  }

  plan(columnValues: Float64Array, clean: (flow: number) => number): Flows {
    const flows = new Float64Array(this.problem.cost.length);
    for (const [column, route] of this.routes.entries()) if (route >= 0) flows[route] += columnValues[column];
    return flowsOf(flows.map(clean), this.problem.demand.length);
  }
}

/** Building the model is not timed. */
export function timeQuadraticProgram(highs: Highs, problem: DenseWorkload, bound: number, timeLimit: number): Finish {
  const model = new TransportModel(problem);
  problem.cost.forEach((cost, route) => model.addColumn(route, cost, Infinity));
  const dimension = problem.cost.length;
  const starts = Int32Array.from({ length: dimension + 1 }, (_, k) => k);
  const values = problem.cost.map((_, k) => 2 * entry(problem.congestion, k));
  const hessian = { format: "triangular", dimension, starts, indices: starts.subarray(0, -1), values } as const;
  const data = { ...model.data(), hessian };
  const { seconds, result } = time(() =>
    highs.withModel(data, (run) => {
      run.options.set({ output_flag: false, time_limit: timeLimit });
      return { status: run.run().modelStatus, values: run.getSolution().colValue };
    }),
  );
  if (result.status === highs.constants.modelStatus.timeLimit) return timedOutAt(timeLimit);
  const reached = accuracy(
    judge(
      problem,
      model.plan(result.values, (flow) => Math.max(0, flow)),
      bound,
    ),
  );
  const optimal = result.status === highs.constants.modelStatus.optimal;
  const shown = optimal ? duration(seconds) : "did not converge";
  return { seconds: optimal ? seconds : NaN, timedOut: false, cells: [shown, reached, "active-set QP"] };
}

/**
 * Builds the model for opening costs in whole numbers, and returns the call that solves it.
 *
 * The k-th unit on a route is a piece that costs c + a(2k − 1). The first piece is
 * binary, pays for opening, and must be taken before any other. Without congestion one piece holds all the rest.
 */
export function unitPieces(highs: Highs, problem: OpeningWorkload, timeLimit: number): () => SearchAnswer {
  const { supply, demand, cost, congestion, openingCost } = problem;
  const model = new TransportModel(problem);
  const binary = new Set<number>();
  cost.forEach((c, route) => {
    const most = Math.min(supply[Math.floor(route / demand.length)], demand[route % demand.length]);
    if (most === 0) return;
    const a = entry(congestion, route);
    const width = a > 0 ? 1 : most - 1;
    const links: [number, number][] = [];
    for (let k = 2; k <= most; k += width) {
      const row = model.addRow();
      model.addColumn(route, c + a * (2 * k - 1), width, [[row, 1]]);
      links.push([row, -width]);
    }
    binary.add(model.routes.length);
    model.addColumn(route, openingCost[route] + c + a, 1, links);
  });
  return mixedIntegerSearch(highs, model, binary, timeLimit);
}

/** The call that solves a model whose `binary` columns are whole, and whose best flows are then whole too. */
export function mixedIntegerSearch(
  highs: Highs,
  model: TransportModel,
  binary: Set<number>,
  timeLimit: number,
): () => SearchAnswer {
  const { integer, continuous } = highs.constants.variableType;
  const data = { ...model.data(), integrality: model.routes.map((_, k) => (binary.has(k) ? integer : continuous)) };
  return () =>
    highs.withModel(data, (run) => {
      run.options.set({ output_flag: false, time_limit: timeLimit, mip_rel_gap: 1e-9 });
      const optimal = run.run().modelStatus === highs.constants.modelStatus.optimal;
      const found = Number.isFinite(Number(run.info.get("mip_gap")));
      const plan = found ? model.plan(run.getSolution().colValue, Math.round) : undefined;
      const [bound, nodes] = ["mip_dual_bound", "mip_node_count"].map((name) => Number(run.info.get(name)));
      return { optimal, plan, bound, nodes };
    });
}
