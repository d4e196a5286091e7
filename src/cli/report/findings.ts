import type { Findings } from "../../report/findings.js";
import { formatRows, type Table, textColumns, titleOf } from "../../report/table.js";
import { indented, oneLine, table } from "./text.js";

function tableSection(own: Table): string | undefined {
  if (!own.rows.length) return undefined;
  const align = textColumns(own).map((isText) => (isText ? "l" : "r"));
  // One column of numbers needs no heading.
  const rows = [...(own.headings.length > 2 ? [own.headings] : []), ...formatRows(own)];
  const cells = rows.map((row) => row.map(oneLine));
  return `${titleOf(own)}\n${table(cells, align.join(""))}`;
}

/** The plan in people and trips, and against today. */
export function findingsSections({ trips, furthest, costs, changes }: Findings): (string | undefined)[] {
  const own = [trips, furthest].map(tableSection);
  if (!changes) return own;
  const { verdict, broken, gainers, losers } = changes;
  return [
    ...own,
    indented("Against today", verdict),
    indented("Rules that today's assignment breaks", broken) || "Today's assignment obeys every rule.",
    ...[costs, gainers, losers].map(tableSection),
  ];
}
