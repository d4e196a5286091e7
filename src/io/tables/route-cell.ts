import { InvalidFileError, quote } from "../errors.js";
import { MAX_MATRIX_CELLS } from "../limits.js";
import { isMissing, type NumberReader } from "./numbers.js";
import type { Sides } from "./side.js";
import { cellError, type Context, refuseMerged, type Row, type Table } from "./table.js";
import { ROUTE_FIELDS, type RouteQuantity } from "./vocabulary.js";

export interface RouteContext extends Context, Sides {
  /** A route that is known to be forbidden needs no other value. */
  isForbidden?: (group: number, place: number) => boolean;
}

/** Reads the value for one route. */
export type RouteCellReader = (row: Row, column: number, group: number, place: number) => number;

export function routeCellReader(
  table: Table,
  quantity: RouteQuantity,
  numbers: NumberReader,
  { options, isForbidden }: RouteContext,
): RouteCellReader {
  return (row, column, group, place) => {
    const cell = row.cells[column];
    if (!isMissing(cell)) return numbers.read(row, column, quantity);
    refuseMerged(table, row.number, column);
    if (quantity.isOptional) return quantity.absent;
    if (quantity !== ROUTE_FIELDS.cost)
      return isForbidden?.(group, place) ? quantity.absent : numbers.read(row, column, quantity);
    if (options.emptyCost) return options.emptyCost === "zero" ? 0 : Infinity;
    const message = `the cost is empty${cell ? ` (${quote(cell)})` : ""}, which could mean a free route or no route. Write a number or "forbidden", or say what empty costs mean.`;
    throw cellError(table, row.number, column, message, "emptyCost");
  };
}

export function allocateMatrix({ groups, places }: Sides, source: string): Float64Array {
  if (groups.count * places.count <= MAX_MATRIX_CELLS) return new Float64Array(groups.count * places.count);
  throw new InvalidFileError(
    `${source}: ${groups.count} groups by ${places.count} places is over the limit of ${MAX_MATRIX_CELLS} cells for a matrix. List only the allowed routes, or give coordinates.`,
  );
}
