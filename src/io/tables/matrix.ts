import { Heading } from "./headings.js";
import { findMatrixLayout, labelledBy, NewNames } from "./matrix-layout.js";
import { isNumeric, isValue, withNumbers } from "./numbers.js";
import { allocateMatrix, type RouteContext, routeCellReader } from "./route-cell.js";
import { checkCount, RollCall, type Sides } from "./side.js";
import { noteDeleted } from "./strangers.js";
import { addReading, type Cell, checkWidth, columnLetters, refuseMerged, rowsFrom, type Table } from "./table.js";
import { isTotal, skipTotal } from "./totals.js";
import type { RouteQuantity } from "./vocabulary.js";

/** A matrix with or without labels, as a row-major array in the order of the groups and places. */
export function readMatrix(table: Table, quantity: RouteQuantity, shared: RouteContext): Float64Array {
  const context = {
    ...shared,
    groups: labelledBy(table, shared.groups, shared),
    places: labelledBy(table, shared.places, shared),
  };
  const layout = findMatrixLayout(table, context);
  const { header, down, across, labelColumn, columns, foreign } = layout;
  const transposed = down !== context.groups;
  const isIndexed = labelColumn === 1;
  const values = allocateMatrix(context, table.label);

  const numberColumns = new Set<number>();
  const deletedRows = new Map<Cell, number>();
  const labels = withNumbers(table, context, (numbers) => {
    const read = routeCellReader(table, quantity, numbers, context);
    const rollCall = new RollCall(table, down);
    const labels = new NewNames(table);
    let count = 0;
    for (const row of rowsFrom(table, layout.firstRow)) {
      let index = count;
      if (labelColumn !== undefined) {
        const label = row.cells[labelColumn] ?? "";
        const found = down.find(label);
        if (found < 0 && isTotal(label)) {
          skipTotal(table, row.number, labelColumn, label, context);
          continue;
        }
        if (label === "") {
          refuseMerged(table, row.number, labelColumn);
          throw down.unmatched(table, row.number, labelColumn, label);
        }
        if (down.names && found < 0) {
          if (!columns.some((column) => isValue(row.cells[column])))
            throw down.unmatched(table, row.number, labelColumn, label);
          deletedRows.set(label, row.number);
          continue;
        }
        if (down.names) rollCall.tick((index = found), row.number, labelColumn, `row ${row.number}`);
        else labels.add(label, row.number, labelColumn, `row ${row.number}`);
      }
      checkWidth(table, row, layout.width);
      for (const column of foreign) {
        if (!header || !isNumeric(row.cells[column])) continue;
        if (header.cells[column] !== "") numberColumns.add(column);
        else if (column > 0 || !isIndexed) throw across.unmatched(table, header.number, column, "");
      }
      count++;
      if (index >= down.count) continue;
      for (let k = 0; k < columns.length; k++) {
        if (transposed) values[k * down.count + index] = read(row, columns[k], k, index);
        else values[index * columns.length + k] = read(row, columns[k], index, k);
      }
    }
    // With a member missing, a stranger may be its misspelling.
    for (const [label, row] of count < down.count ? deletedRows : [])
      throw down.unmatched(table, row, labelColumn ?? 0, label);
    if (labelColumn !== undefined && down.names) rollCall.finish("row");
    else checkCount(table, count, "rows", down);
    return labels;
  });

  const headings = header?.cells ?? [];
  const describesRows = ({ words, isKnown }: Heading): boolean => isKnown && !words.some((word) => /^\d/.test(word));
  const deletedColumns = new Set([...numberColumns].filter((column) => !describesRows(new Heading(headings[column]))));
  noteDeleted(table, down, [...deletedRows.keys()], context);
  noteDeleted(
    table,
    across,
    [...deletedColumns].map((column) => headings[column]),
    context,
  );
  const unused = foreign.filter((column) => headings[column] !== "" && !deletedColumns.has(column));
  if (unused.length) context.notes.push(`${table.label}: unused columns: ${unused.map(columnLetters).join(", ")}.`);
  const inOrder = "in the list's order";
  addReading(context, table, [
    `a matrix of ${quantity.label}`,
    `${down.noun}s (${transposed ? "to" : "from"}) ${labelColumn === undefined ? `down the rows ${inOrder}` : `down column ${columnLetters(labelColumn)}`}`,
    `${across.noun}s (${transposed ? "from" : "to"}) ${header ? `across row ${header.number}` : `across the columns ${inOrder}`}`,
  ]);

  const byPosition = [
    ...((labelColumn === undefined) === Boolean(down.names) ? [down] : []),
    ...((header === undefined) === Boolean(across.names) ? [across] : []),
  ];
  if (byPosition.length) {
    const order = byPosition.map((side) => `the ${side.noun}s of ${side.source}`).join(" and ");
    context.notes.push(`${table.label} was matched to ${order} by position, for want of names.`);
  }
  if (layout.fitsEitherWay && !isSymmetric(values, context)) {
    context.notes.push(
      `${table.label}: rows were taken as "from" and columns as "to" by their position, but either direction would fit. Write "from/to" or "to/from" in the corner cell to be sure.`,
    );
  }
  if (labels.names.length) down.adopt(labels.names);
  if (layout.newNames.length) across.adopt(layout.newNames);
  return values;
}

/** Whether each route has the value of the one back, where groups and places have the same names. */
function isSymmetric(values: Float64Array, { groups, places }: Sides): boolean {
  const { count } = groups;
  const placeOf = groups.keys[0].values.map((label) => places.find(label));
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) if (values[i * count + placeOf[j]] !== values[j * count + placeOf[i]]) return false;
  }
  return true;
}
