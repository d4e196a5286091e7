import { solve } from "../index.js";
import { refuse } from "../problem/faults.js";
import type { PlannedSolution, Problem, SolveOptions } from "../types.js";
import type { Address } from "../wasm/kernel.js";
import type { Data } from "./data.js";
import { diagonal, dot, type Matrix, plus } from "./matrix.js";

/** The gradient is a difference of sums over the plan, so it is only as good as the plan's own sums. */
const TOLERANCE = 1e-11;
/** A solve that rounding stopped short of that still serves, up to this marginal error. */
const USABLE_ERROR = 1e-6;
const ROUNDING = 1e-14;

export interface Point {
  weights: Float64Array;
  solution: PlannedSolution;
  /** Of the optimal plan. */
  moments: Float64Array;
}

export interface Curvature {
  hessian: Matrix;
  /** Its diagonal as it would be if prices stayed. */
  unabsorbed: Float64Array;
}

/**
 * What the observed flows cost under some weights, less what the optimal plan costs. It is convex in the weights, and
 * its gradient is the observed moments less the plan's.
 *
 * The quadratic model holds the weight of `cost` at 1. The entropic model holds α at 1, so its weights are the
 * user's divided by α, and the loss is the negative of Poisson's log-likelihood.
 */
export class Loss {
  /** The moments that the fit is to match. */
  target: Float64Array;
  /** The index of the first weight that is fitted. */
  readonly first: number;
  /** The flows of the point that was last visited. */
  readonly fitted: Address;
  private visited: Point | undefined;

  constructor(
    readonly data: Data,
    readonly entropic: boolean,
    /** How much a weight of 1 on each feature typically moves a marginal cost. */
    readonly effects: Float64Array,
    private readonly watch: (finished: boolean) => void,
  ) {
    this.target = data.moments(data.observed);
    this.first = entropic ? 0 : 1;
    this.fitted = data.kernel.makeFlows();
  }

  /** About how much congestion, or entropy, adds to a marginal cost. */
  level(weights: Float64Array): number {
    const congestion = weights.map((weight, k) => (k < this.data.costCount ? 0 : Math.abs(weight)));
    return this.entropic ? 1 : dot(congestion, this.effects);
  }

  /** For each weight, a change that would alter the plan a good deal. */
  scales(weights: Float64Array): Float64Array {
    const level = this.level(weights);
    return weights.map((weight, k) => Math.max(Math.abs(weight), level / this.effects[k]));
  }

  /** Solves for the sums of `masses`, by default the observed ones. */
  evaluate(weights: Float64Array, near?: Point, masses = this.data.observed): Point {
    this.weigh(weights);
    const solution = this.solve(masses, this.entropic, { tolerance: TOLERANCE, warmStart: near?.solution });
    if (!(solution.marginalError <= USABLE_ERROR)) {
      refuse(
        `A solve ended "${solution.status}" with a marginal error of ${solution.marginalError}, so the fit cannot go ` +
          "on; bring the largest costs and features closer to the others, with Infinity for a forbidden route.",
      );
    }
    return (this.visited = { weights, solution, moments: this.data.moments(this.fitted) });
  }

  /** Leaves in `fitted` the plan that spreads people in proportion to the sizes, whatever the routes cost. */
  spreadEvenly(): void {
    this.weigh(this.effects.map(() => 0));
    this.solve(this.data.observed, true, { tolerance: 1e-8, maxIterations: 100 });
  }

  /** Puts a point's costs, congestion and flows back in the kernel. */
  visit(point: Point): void {
    if (this.visited === point) return;
    this.weigh(point.weights);
    this.data.kernel.readPlan(this.fitted, ...this.data.writePlan(point.solution.plan));
    this.visited = point;
  }

  /** An entry that the solve's own error could explain is 0. */
  gradient({ weights, moments, solution }: Point): Float64Array {
    const error = Math.max(ROUNDING, 2 * solution.marginalError);
    const scales = this.scales(weights);
    const worth = this.level(weights) * this.data.people;
    return plus(this.target, -1, moments).map((slope, k) => {
      const noise = error * Math.max(Math.abs(moments[k]), worth / scales[k]);
      return k < this.first || Math.abs(slope) <= noise ? 0 : slope;
    });
  }

  value({ weights, solution }: Point): number {
    return dot(weights, this.target) - solution.objective;
  }

  /** The Hessian on the routes of `flows`, by default the point's own. A rough one serves for a step. */
  curvature(point: Point, rough: boolean, flows = this.fitted): Curvature {
    const { data, first } = this;
    const count = data.features.length;
    this.visit(point);
    data.kernel.loadEffects(flows, first, count);
    data.kernel.respond(this.level(point.weights), false);
    const unabsorbed = diagonal(data.products("Response", first, count));
    data.kernel.absorb(rough);
    return { hessian: data.products("Response", first, count), unabsorbed };
  }

  private weigh(weights: Float64Array): void {
    this.visited = undefined;
    this.data.kernel.weigh(this.data.write("weights", weights));
  }

  private solve(masses: Address, entropic: boolean, options: SolveOptions): PlannedSolution {
    const { data } = this;
    const [cost, congestion] = [false, true].map((which) =>
      data.doubles(data.kernel.weighed(which), data.shape.routes),
    );
    const problem: Problem = {
      ...data.massesOf(masses),
      cost,
      ...(entropic ? { entropy: 1 } : { congestion }),
      routes: data.shape.listed ? data.routes : undefined,
    };
    const solution = solve(problem, { ...options, onProgress: () => this.watch(false) });
    if (solution.status === "infeasible")
      refuse("The observed flows span too many orders of magnitude for their sums to be met; round tiny flows to 0.");
    data.kernel.readPlan(this.fitted, ...data.writePlan(solution.plan));
    this.watch(true);
    return solution;
  }
}
