// What the wrapper calls. An instance holds the data of one estimate.
import { allocate, resetMemory } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { Features } from "./features";
import { Flows } from "./flows";
import { Network } from "./network";
import { Observed } from "./observed";
import { Projection } from "./projection";
import * as sampling from "./sampling";

let network!: Network;
let features!: Features;
let observed!: Observed;
let projection!: Projection;

export function open(rows: i32, columns: i32, routes: i32, costCount: i32, count: i32): void {
  resetMemory();
  network = new Network(rows, columns, routes);
  features = new Features(network, costCount, count);
  observed = new Observed(features);
  projection = new Projection(features);
}

export function allocateDoubles(count: i32): usize {
  return allocate((<u64>count) << 3);
}

// Routes and features.

export function fillMatrix(): void {
  network.fillMatrix();
}

export function fillList(from: F64, to: F64): i32 {
  return network.fillList(from, to);
}

export function routeEnds(places: bool): I32 {
  return places ? network.column : network.row;
}

export function storeFeature(feature: i32, field: F64): i32 {
  return features.store(feature, field);
}

export function storeInverseMasses(masses: Flows): void {
  features.storeInverseMasses(masses);
}

export function featureAt(feature: i32, route: i32): f64 {
  return features.of(feature)[route];
}

export function weigh(weights: F64): void {
  features.weigh(weights);
}

export function weighed(congestion: bool): F64 {
  return congestion ? features.congestion : features.cost;
}

export function toUserOrder(values: F64, field: F64): void {
  for (let k = 0; k < network.count; k++) field[k] = values[network.routeOf(k)];
}

export function leastCongested(weights: F64, reference: F64, unsigned: bool): i32 {
  return features.leastCongested(weights, reference, unsigned);
}

export function moments(flows: Flows, sampled: bool, result: F64): void {
  features.moments(flows, sampled, result);
}

// Flows.

export function makeFlows(): Flows {
  return new Flows(network);
}

export function masses(flows: Flows, places: bool): F64 {
  return places ? flows.demand : flows.supply;
}

export function cycles(flows: Flows): i32 {
  return flows.cycles();
}

/** Reads a field in the user's order. Returns an entry that is not a flow, or −1. */
export function observeField(field: F64, whole: bool): i32 {
  for (let k = 0; k < network.count; k++) {
    const route = network.routeOf(k);
    if (!isFlow(route, field[k], whole)) return k;
    observed.flowOf[route] = field[k];
  }
  return -1;
}

/** Adds the entries of a plan, which may come in any order, to one flow a route. Returns one that is not a flow, or −1. */
export function addPlan(from: F64, to: F64, flow: F64, count: i32, whole: bool, flowOf: F64): i32 {
  for (let k = 0; k < count; k++) {
    if (flow[k] == 0) continue;
    const route = network.find(<i32>from[k], <i32>to[k]);
    if (route < 0 || !isFlow(route, flow[k], whole)) return k;
    flowOf[route] = flowOf[route] + flow[k];
  }
  return -1;
}

function isFlow(route: i32, flow: f64, whole: bool): bool {
  return flow == 0 || (flow > 0 && flow < Infinity && features.allows(route) && (!whole || flow == floor(flow)));
}

export function observedField(): F64 {
  return observed.flowOf;
}

export function observedFlows(): Flows {
  return observed.flows;
}

export function collect(flows: Flows, flowOf: F64): void {
  flows.collect(flowOf);
}

/** Reads a plan that `solve` returned. */
export function readPlan(flows: Flows, from: F64, to: F64, flow: F64, count: i32): void {
  flows.clear(count);
  for (let k = 0; k < count; k++) flows.add(network.find(<i32>from[k], <i32>to[k]), flow[k]);
}

export function listUsable(people: f64, usable: Flows): void {
  observed.listUsable(people, usable);
}

export function listEither(fitted: Flows, either: Flows): void {
  observed.listEither(fitted, either);
}

export function compare(fitted: Flows, totals: F64): void {
  observed.compare(fitted, totals);
}

// Effects.

export function loadEffects(flows: Flows, first: i32, end: i32): void {
  projection.load(flows, first, end);
}

export function respond(level: f64, linked: bool): void {
  projection.respond(level, linked);
}

export function absorb(rough: bool): void {
  projection.absorb(rough);
}

export function addMassEffects(): void {
  sampling.addMassEffects(projection);
}

export function productsByResponse(matrix: F64): void {
  projection.products(projection.response, matrix);
}

export function productsByFlow(matrix: F64): void {
  projection.products(projection.flows.flow, matrix);
}

export function productsBySquaredError(matrix: F64): void {
  projection.products(observed.squaredErrors(projection.flows), matrix);
}

export function drawSample(seed: f64, draw: i32, keepSizes: bool, sample: Flows, change: F64): void {
  sampling.drawSample(projection, seed, draw, keepSizes, sample, change);
}
