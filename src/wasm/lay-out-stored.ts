// Dense and sparse routes, whose fields are stored.
import { CAPACITY, checkNumber, COST, isList, NON_NEGATIVE, refuse, type Rule } from "../problem/faults.js";
import { MINIMUM_FLOW } from "../problem/rules.js";
import type { Routes } from "../types.js";
import type { Copied } from "./copy.js";
import type { Address } from "./kernel.js";
import { type OrderedPairs, orderPairs } from "./lay-out-pairs.js";
import type { LaidOutRoutes, Layout } from "./layout.js";

function orderRoutes(layout: Layout, routes: Routes): OrderedPairs {
  const { workspace, shape } = layout;
  const { from, to } = routes;
  const order = orderPairs(layout, "routes", routes);
  const { slot, repeated } = order;
  if (repeated >= 0) {
    const second = workspace.readIntegers(slot, shape.routes).indexOf(repeated);
    const first = from.findIndex((group, k) => group === from[second] && to[k] === to[second]);
    refuse(
      `routes ${first} and ${second} are both from group ${from[first]} to place ${to[first]}; a repeated route is not allowed, so list it once.`,
    );
  }
  return order;
}

/** The allowed routes of a cost matrix, and their least cost, if there are few enough for a list. */
function listAllowed({ problem, shape, workspace, copier, maxCost }: Layout): Copied | undefined {
  const { kernel } = workspace;
  const { cost } = problem;
  // Branch-and-bound lays out more fields as the costs are, and entropy has kernels for matrices.
  if (shape.listed || shape.branching || problem.entropy !== undefined || !isList(cost)) return undefined;
  const mark = kernel.mark();
  const address = kernel.startListing(shape.groups, shape.places);
  if (address && copier.stream("cost", cost, shape, (at, count) => kernel.listAllowed(address, at, count, maxCost))) {
    const least = kernel.leastAllowed(address);
    // A bad cost is named when the matrix is copied whole.
    if (least >= COST.least) return { address, least, greatest: Infinity };
  }
  kernel.rewind(mark);
}

export function layOutStored(layout: Layout): LaidOutRoutes {
  const { problem, shape, workspace, copier, rows, columns } = layout;
  const { kernel } = workspace;
  const order = problem.routes && orderRoutes(layout, problem.routes);
  const allowed = listAllowed(layout);

  /** Copies a field into the kernel's order; one number is stored `copies` times. */
  function store(field: string, value: unknown, rule: Rule, copies = 1): Copied {
    if (!isList(value)) return copier.constant(checkNumber(field, value, rule), copies);
    if (!order) return copier.perRoute(field, value, shape, rule, layout.transposed && !allowed);
    const address = workspace.allocateDoubles(shape.routes);
    const mark = kernel.mark();
    const copied = copier.perRoute(field, value, shape, rule);
    kernel.scatter(copied.address, order.slot, shape.routes, address);
    kernel.rewind(mark);
    return { ...copied, address };
  }

  function storeMinimumFlow(value: unknown): Address {
    const { address } = store("minimumFlow", value, MINIMUM_FLOW);
    if (problem.integer) kernel.roundUp(address, shape.routes);
    return kernel.makeValues(address, true);
  }

  const { congestion = 0, capacity = Infinity, openingCost, minimumFlow } = problem;
  const { maxCost, forbidden } = layout;
  const costs = allowed ?? store("cost", problem.cost, COST, shape.routes);
  const congestions = store("congestion", congestion, NON_NEGATIVE);
  const capacities = store("capacity", capacity, CAPACITY);
  if (problem.integer) kernel.roundDown(capacities.address, isList(capacity) ? shape.routes : 1);
  const congestionValues = kernel.makeValues(congestions.address, isList(congestion));
  const capacityValues = kernel.makeValues(capacities.address, isList(capacity));
  const source = order
    ? kernel.makeSparse(rows, columns, costs.address, congestionValues, capacityValues, order.start, order.column)
    : allowed
      ? kernel.makeListed(allowed.address, layout.transposed, congestionValues, capacityValues)
      : kernel.makeDense(rows, columns, costs.address, congestionValues, capacityValues);
  if (costs.greatest > maxCost && !allowed) kernel.forbidAbove(costs.address, shape.routes, maxCost);
  if (forbidden) kernel.forbidPairs(source, forbidden.start, forbidden.column);
  const banned = costs.greatest > maxCost || costs.greatest === Infinity || forbidden !== undefined;
  return {
    source,
    leastCost: costs.least,
    // The kernel then looks for the greatest cost among the routes that are left.
    greatestCost: banned ? Infinity : costs.greatest,
    leastCongestion: congestions.least,
    greatestCongestion: Math.max(0, congestions.greatest),
    restricted: shape.listed || banned || capacities.least < Infinity,
    openingCost:
      openingCost === undefined
        ? 0
        : kernel.makeValues(store("openingCost", openingCost, NON_NEGATIVE).address, isList(openingCost)),
    minimumFlow: isList(minimumFlow) ? storeMinimumFlow(minimumFlow) : undefined,
  };
}
