import type { Highs, ModelData } from "highs";
import { Absent } from "../harness/suite.js";
import type { Flows } from "../judge/index.js";
import { type DenseWorkload, entry, type OpeningWorkload } from "../workloads.js";

export interface HighsAnswer {
  optimal: boolean;
  /** Undefined if it was stopped before it found one. */
  plan?: Flows;
  /** For a mixed-integer model: no plan costs less. */
  bound: number;
}

export async function loadHighs(): Promise<Highs> {
  const module = await import("highs").catch(() => {
    throw new Absent("highs is absent: run `npm ci`.");
  });
  return (module.default as unknown as () => Promise<Highs>)();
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
    const m = this.problem.demand.length;
    const flows = new Float64Array(this.problem.cost.length);
    this.routes.forEach((route, column) => route >= 0 && (flows[route] += columnValues[column]));
    const used = [...flows.keys()].filter((k) => clean(flows[k]) > 0);
    return {
      from: used.map((k) => Math.floor(k / m)),
      to: used.map((k) => k % m),
      flow: used.map((k) => clean(flows[k])),
    };
  }
}

/** Builds the model, and returns the call that is timed. */
export function quadraticProgram(highs: Highs, problem: DenseWorkload, timeLimit: number): () => HighsAnswer {
  const model = new TransportModel(problem);
  problem.cost.forEach((cost, route) => model.addColumn(route, cost, Infinity));
  const dimension = problem.cost.length;
  const starts = Int32Array.from({ length: dimension + 1 }, (_, k) => k);
  const values = problem.cost.map((_, k) => 2 * entry(problem.congestion, k));
  const hessian = { format: "triangular", dimension, starts, indices: starts.subarray(0, -1), values } as const;
  const data = { ...model.data(), hessian };
  return () =>
    highs.withModel(data, (run) => {
      run.options.set({ output_flag: false, time_limit: timeLimit });
      const optimal = run.run().modelStatus === highs.constants.modelStatus.optimal;
      return { optimal, plan: optimal ? model.plan(run.getSolution().colValue, (x) => x) : undefined, bound: NaN };
    });
}

/**
 * Opening costs in whole numbers. The k-th unit on a route is a piece that costs c + a(2k − 1). The first piece is
 * binary, pays for opening, and must be taken before any other. Without congestion one piece holds all the rest.
 */
export function unitPieces(highs: Highs, problem: OpeningWorkload, timeLimit: number): () => HighsAnswer {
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
  const { integer, continuous } = highs.constants.variableType;
  const data = { ...model.data(), integrality: model.routes.map((_, k) => (binary.has(k) ? integer : continuous)) };
  return () =>
    highs.withModel(data, (run) => {
      run.options.set({ output_flag: false, time_limit: timeLimit, mip_rel_gap: 1e-9 });
      const optimal = run.run().modelStatus === highs.constants.modelStatus.optimal;
      const found = Number.isFinite(Number(run.info.get("mip_gap")));
      const plan = found ? model.plan(run.getSolution().colValue, Math.round) : undefined;
      return { optimal, plan, bound: Number(run.info.get("mip_dual_bound")) };
    });
}
