// Tables that the terminal, the page and the workbook each draw in their own way.
import { columnFormat, percent, whole } from "./format.js";

export type Cell = string | number | { share: number } | undefined;

export interface Table {
  title: string;
  headings: string[];
  rows: Cell[][];
  /** The rows may be the first few of this many. */
  total?: number;
}

export function titleOf({ title, rows, total = 0 }: Table): string {
  return rows.length < total ? `${title} (${whole(rows.length)} of ${whole(total)})` : title;
}

/** A column of names is set to the left, and one of numbers to the right. */
export function textColumns({ headings, rows }: Table): boolean[] {
  return headings.map((_, k) => rows.every((row) => typeof row[k] === "string"));
}

export function formatRows({ headings, rows }: Table): string[][] {
  const formats = headings.map((_, k) => {
    const numbers = rows.map((row) => row[k]).filter((cell) => typeof cell === "number");
    return columnFormat(numbers, numbers.some((number) => Math.abs(number) >= 10) ? 4 : 3);
  });
  return rows.map((row) =>
    row.map((cell, k) =>
      typeof cell === "number" ? formats[k](cell) : typeof cell === "object" ? percent(cell.share) : (cell ?? ""),
    ),
  );
}

/** The indices of the `limit` largest scores above `floor`, largest first, and how many are above it. */
export function largest(scores: Float64Array, limit: number, floor = 0): { indices: number[]; count: number } {
  const above = scores.filter((score) => score > floor).sort();
  const threshold = above[Math.max(0, above.length - limit)];
  const indices: number[] = [];
  scores.forEach((score, k) => score >= threshold && indices.push(k));
  return { indices: indices.sort((a, b) => scores[b] - scores[a]).slice(0, limit), count: above.length };
}
