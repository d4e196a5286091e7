// Dense and sparse routes, whose fields are stored.
import {
  CAPACITY,
  checkNumber,
  COST,
  isList,
  NON_NEGATIVE,
  refuse,
  refuseValue,
  type Rule,
} from "../problem/faults.js";
import type { NumberArray, Routes } from "../types.js";
import type { Copied } from "./copy.js";
import type { Address } from "./kernel.js";
import type { LaidOutRoutes, Layout } from "./layout.js";

interface RouteOrder {
  start: Address;
  column: Address;
  slot: Address;
}

function copyEnds({ copier, workspace }: Layout, field: string, ends: NumberArray, lines: number): Address {
  const rule: Rule = { least: 0, greatest: lines - 1, remedy: `use a whole number from 0 to ${lines - 1}` };
  const { address } = copier.vector(field, ends, ends.length, "route", rule);
  if (!workspace.kernel.allWhole(address, ends.length)) {
    const index = ends.findIndex((end) => !Number.isInteger(end));
    refuseValue(`${field}[${index}]`, ends[index], rule.remedy);
  }
  return address;
}

function orderRoutes(layout: Layout, { from, to }: Routes): RouteOrder {
  const { workspace, shape, transposed } = layout;
  const { kernel } = workspace;
  const [rows, columns] = transposed ? [shape.places, shape.groups] : [shape.groups, shape.places];
  const [start, column, slot] = [rows + 1, shape.routes, shape.routes].map((count) =>
    workspace.allocateIntegers(count),
  );
  const mark = kernel.mark();
  const ends = [copyEnds(layout, "routes.from", from, shape.groups), copyEnds(layout, "routes.to", to, shape.places)];
  if (transposed) ends.reverse();
  const repeated = kernel.orderRoutes(ends[0], ends[1], shape.routes, rows, columns, start, column, slot);
  kernel.rewind(mark);
  if (repeated >= 0) {
    const second = workspace.readIntegers(slot, shape.routes).indexOf(repeated);
    const first = from.findIndex((group, k) => group === from[second] && to[k] === to[second]);
    refuse(
      `routes ${first} and ${second} are both from group ${from[first]} to place ${to[first]}; a repeated route is not allowed, so list it once.`,
    );
  }
  return { start, column, slot };
}

export function layOutStored(layout: Layout): LaidOutRoutes {
  const { problem, shape, workspace, copier, rows, columns } = layout;
  const { kernel } = workspace;
  const order = problem.routes && orderRoutes(layout, problem.routes);

  /** Copies a field into the kernel's order; one number is stored `copies` times. */
  function store(field: string, value: unknown, rule: Rule, copies = 1): Copied {
    if (!isList(value)) return copier.constant(checkNumber(field, value, rule), copies);
    if (!order && !layout.transposed) return copier.perRoute(field, value, shape, rule);
    const address = workspace.allocateDoubles(shape.routes);
    const mark = kernel.mark();
    const copied = copier.perRoute(field, value, shape, rule);
    if (order) kernel.scatter(copied.address, order.slot, shape.routes, address);
    else kernel.transpose(copied.address, shape.groups, shape.places, address);
    kernel.rewind(mark);
    return { ...copied, address };
  }

  const { congestion = 0, capacity = Infinity, openingCost } = problem;
  const costs = store("cost", problem.cost, COST, shape.routes);
  const congestions = store("congestion", congestion, NON_NEGATIVE);
  const capacities = store("capacity", capacity, CAPACITY);
  if (problem.integer) kernel.roundDown(capacities.address, isList(capacity) ? shape.routes : 1);
  const congestionValues = kernel.makeValues(congestions.address, isList(congestion));
  const capacityValues = kernel.makeValues(capacities.address, isList(capacity));
  return {
    source: order
      ? kernel.makeSparse(rows, columns, costs.address, congestionValues, capacityValues, order.start, order.column)
      : kernel.makeDense(rows, columns, costs.address, congestionValues, capacityValues),
    leastCost: costs.least,
    leastCongestion: congestions.least,
    greatestCongestion: Math.max(0, congestions.greatest),
    restricted: shape.listed || costs.greatest === Infinity || capacities.least < Infinity,
    openingCost:
      openingCost === undefined
        ? 0
        : kernel.makeValues(store("openingCost", openingCost, NON_NEGATIVE).address, isList(openingCost)),
  };
}
