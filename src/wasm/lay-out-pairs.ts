// Lists of (group, place) pairs: the allowed routes, the forbidden ones, and a warm start's plan.
import { refuseValue, type Rule } from "../problem/faults.js";
import type { NumberArray, Routes } from "../types.js";
import type { Address } from "./kernel.js";
import type { Layout, PairsByRow } from "./layout.js";

export interface OrderedPairs extends PairsByRow {
  /** Where each pair went. */
  slot: Address;
  /** The slot of a pair that is listed twice, or −1. */
  repeated: number;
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

/** Returns the groups' indices and the places', as doubles. */
export function copyPairs(layout: Layout, field: string, { from, to }: Routes): [Address, Address] {
  const { groups, places } = layout.shape;
  return [copyEnds(layout, `${field}.from`, from, groups), copyEnds(layout, `${field}.to`, to, places)];
}

export function orderPairs(layout: Layout, field: string, pairs: Routes): OrderedPairs {
  const { workspace, shape, transposed } = layout;
  const { kernel } = workspace;
  const count = pairs.from.length;
  const [rows, columns] = transposed ? [shape.places, shape.groups] : [shape.groups, shape.places];
  const [start, column, slot] = [rows + 1, count, count].map((length) => workspace.allocateIntegers(length));
  const mark = kernel.mark();
  const ends = copyPairs(layout, field, pairs);
  if (transposed) ends.reverse();
  const repeated = kernel.orderRoutes(ends[0], ends[1], count, rows, columns, start, column, slot);
  kernel.rewind(mark);
  return { start, column, slot, repeated };
}
