// How noise in the flows moves the gradient, and through it the weights.
import type { Address } from "../wasm/kernel.js";
import type { Loss, Point } from "./loss.js";
import { type Matrix, matrixOf, plus } from "./matrix.js";

/** Small problems afford more samples, and need them: the bias of a large one shows clearly in each. */
const SAMPLED_ROUTES = 4e6;
const FEWEST_SAMPLES = 4;
const MOST_SAMPLES = 32;

export interface Bias {
  mean: Float64Array;
  /** What the gradient varies by beyond its linear part, and the error of `mean`. */
  covariance: Matrix;
}

export class Noise {
  /** The routes that the fitted or the observed flows use. */
  private readonly used: Address;
  private readonly sample: Address;

  constructor(
    private readonly loss: Loss,
    /** Whether the congestion feature is 1/(2μν), and so as noisy as the sums. */
    private readonly inverseMasses: boolean,
  ) {
    this.used = loss.data.kernel.makeFlows();
    this.sample = loss.data.kernel.makeFlows();
  }

  /** Finds what one more person on each route adds to the gradient. The other methods read that. */
  linearise(point: Point): void {
    const { loss } = this;
    const { kernel, features } = loss.data;
    loss.visit(point);
    kernel.listEither(loss.fitted, this.used);
    kernel.loadEffects(this.used, loss.first, features.length);
    kernel.respond(loss.level(point.weights), true);
    kernel.absorb(true);
    if (this.inverseMasses) kernel.addMassEffects();
  }

  /** The gradient's covariance, if each flow varies by its mean or by its squared error. */
  covariance(variance: "Flow" | "SquaredError"): Matrix {
    return this.loss.data.products(variance, this.loss.first, this.loss.data.features.length);
  }

  /** How many flows are left to show the noise, once the sums and the weights are fitted. */
  degreesOfFreedom(): number {
    const { data, first } = this.loss;
    return data.kernel.cycles(this.used) - (data.features.length - first);
  }

  /**
   * The gradient that samples of a plan show at the plan's own weights, where it ought to be 0. A sample's sums are
   * noisy too, so each takes a solve. The linear part has mean 0, and taking it off leaves little to average away.
   */
  simulateBias(point: Point, seed: number): Bias {
    const { loss, sample } = this;
    const { data } = loss;
    const { kernel } = data;
    const count = point.weights.length;
    const samples = Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, Math.floor(SAMPLED_ROUTES / data.shape.routes)));
    const gradients = Array.from({ length: samples }, (_, draw) => {
      const linear = data.read(count, (change) => kernel.drawSample(seed, draw, this.inverseMasses, sample, change));
      if (data.massesOf(sample).supply.every((people) => people === 0)) return linear.map((x) => -x);
      if (this.inverseMasses) kernel.storeInverseMasses(sample);
      const { moments } = loss.evaluate(point.weights, point, sample);
      return plus(plus(data.moments(sample, true), -1, moments), -1, linear);
    });
    if (this.inverseMasses) kernel.storeInverseMasses(data.observed);
    const mean = gradients.reduce((total, gradient) => plus(total, 1 / samples, gradient), new Float64Array(count));
    const scatter = (p: number, q: number): number =>
      gradients.reduce((total, gradient) => total + (gradient[p] - mean[p]) * (gradient[q] - mean[q]), 0);
    return { mean, covariance: matrixOf(count, (p, q) => (scatter(p, q) / (samples - 1)) * (1 + 1 / samples)) };
  }
}
