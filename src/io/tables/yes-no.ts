import { quote } from "../errors.js";
import { isMissing } from "./numbers.js";
import { type Cell, cellError, refuseMerged, type Row, type Table } from "./table.js";

const YES = /^(yes|y|true|t|1|1\.0|x|s[ií]|s|verdadero|[✓✔])$/i;
const NO = /^(no|n|false|f|0|0\.0|falso)$/i;

/** What a yes-or-no cell says, if it is one. An empty one says no. */
export function answerIn(cell: Cell | undefined): boolean | undefined {
  const text = String(cell ?? "").normalize("NFC");
  return YES.test(text) ? true : NO.test(text) || isMissing(cell) ? false : undefined;
}

export function readAnswer(table: Table, row: Row, column: number): boolean {
  refuseMerged(table, row.number, column);
  const answer = answerIn(row.cells[column]);
  if (answer !== undefined) return answer;
  throw cellError(table, row.number, column, `${quote(row.cells[column])} is neither yes nor no. Write one of them.`);
}
