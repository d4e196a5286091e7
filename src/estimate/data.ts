import { COST, FINITE, NON_NEGATIVE, obeys, refuse, refuseValue } from "../problem/faults.js";
import type { PerRoute, Plan, Routes } from "../types.js";
import type { Address } from "../wasm/kernel.js";
import { checkPlan, copyNumbers, entryOf, type Feature, findShape, flatten, isPlan, type Shape } from "./input.js";
import { Memory } from "./kernel.js";
import { type Matrix, matrixOf, sum } from "./matrix.js";
import type { Observations } from "./types.js";

function refuseFlow(where: string, flow: unknown, whole: boolean, group: number, place: number): never {
  if (!obeys(flow, NON_NEGATIVE)) refuseValue(where, flow, NON_NEGATIVE.remedy);
  if (whole && !Number.isInteger(flow))
    refuseValue(where, flow, 'sampled counts are whole, so give the counts before any scaling, or use counts "exact"');
  refuse(
    `${where} has ${flow} people on the route from group ${group} to place ${place}, which is forbidden, so no ` +
      "weights can explain them; give that route a finite cost, or take those people out.",
  );
}

/**
 * The routes, their features and the observed flows, in the kernel's memory. Feature 0 is `cost`; the others below
 * `costCount` add to it, and the rest add to congestion. Every vector of weights is in that order.
 */
export class Data extends Memory {
  readonly shape: Shape;
  readonly observed: Address;
  readonly people: number;

  constructor(
    observations: Observations,
    readonly features: Feature[],
    readonly costCount: number,
    whole: boolean,
  ) {
    super();
    const { kernel } = this;
    const { observed, routes } = observations;
    const shape = (this.shape = findShape(observations, features));
    kernel.open(shape.groups, shape.places, shape.routes, costCount, features.length);
    if (routes) this.listRoutes(routes);
    else kernel.fillMatrix();
    features.forEach(({ label, values }, feature) => {
      const fault = kernel.storeFeature(feature, this.writeField(label, values));
      if (fault >= 0) refuseValue(...entryOf(label, values, shape, fault), (feature ? FINITE : COST).remedy);
    });

    if (isPlan(observed)) this.addPlan("observed", observed, whole, kernel.observedField());
    else {
      const k = kernel.observeField(this.writeField("observed", observed), whole);
      const [group, place] = routes ? [routes.from[k], routes.to[k]] : [Math.floor(k / shape.places), k % shape.places];
      if (k >= 0) refuseFlow(...entryOf("observed", observed, shape, k), whole, group, place);
    }
    this.observed = kernel.observedFlows();
    kernel.collect(this.observed, kernel.observedField());
    this.people = sum(this.massesOf(this.observed).supply);
    if (this.people === 0) refuse("observed holds no people; give the flows that were seen.");
  }

  /** Checks a user's plan, and adds it to one flow a route. */
  addPlan(label: string, plan: Plan, whole: boolean, flowOf: Address): void {
    checkPlan(label, plan, this.shape);
    const k = this.kernel.addPlan(...this.writePlan(plan), whole, flowOf);
    if (k >= 0) refuseFlow(`${label}.flow[${k}]`, plan.flow[k], whole, plan.from[k], plan.to[k]);
  }

  writePlan({ from, to, flow }: Plan): [Address, Address, Address, number] {
    const address = this.buffer("field", flow.length);
    copyNumbers(flow, this.doubles(address, flow.length));
    return [this.write("from", from), this.write("to", to), address, flow.length];
  }

  massesOf(flows: Address): { supply: Float64Array; demand: Float64Array } {
    return {
      supply: this.doubles(this.kernel.masses(flows, false), this.shape.groups).slice(),
      demand: this.doubles(this.kernel.masses(flows, true), this.shape.places).slice(),
    };
  }

  /** Each route's group and place, in the kernel's order. */
  get routes(): Routes {
    const [from, to] = [false, true].map((places) => this.integers(this.kernel.routeEnds(places), this.shape.routes));
    return { from, to };
  }

  /** Σxπ for each cost feature x, and Σzπ² for each congestion feature z. */
  moments(flows: Address, sampled = false): Float64Array {
    return this.read(this.features.length, (result) => this.kernel.moments(flows, sampled, result));
  }

  /** Products of the loaded effects, which are those from `first` to `end − 1`. The rows before `first` hold zeros. */
  products(by: "Response" | "Flow" | "SquaredError", first: number, end: number): Matrix {
    const size = end - first;
    const flat = this.read(size * size, this.kernel[`productsBy${by}`]);
    return matrixOf(end, (p, q) => (p < first || q < first ? 0 : flat[(p - first) * size + q - first]));
  }

  private writeField(label: string, field: PerRoute): Address {
    const address = this.buffer("field", this.shape.routes);
    flatten(label, field, this.shape, this.doubles(address, this.shape.routes));
    return address;
  }

  private listRoutes({ from, to }: Routes): void {
    const route = this.kernel.fillList(this.write("from", from), this.write("to", to));
    if (route < 0) return;
    const sorted = this.routes;
    refuse(`routes has the route from group ${sorted.from[route]} to place ${sorted.to[route]} twice; list it once.`);
  }
}
