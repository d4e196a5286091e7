import { solve } from "hqot";
import { answerOf } from "../../src/report/answer.js";
import { findingsOf } from "../../src/report/findings.js";

export function planOf(rows: number[][]) {
  const used = rows.flatMap((row, i) => row.map((flow, j) => [i, j, flow])).filter(([, , flow]) => flow > 0);
  return {
    rows: rows.length,
    columns: rows[0].length,
    from: Int32Array.from(used, ([i]) => i),
    to: Int32Array.from(used, ([, j]) => j),
    flow: Float64Array.from(used, ([, , flow]) => flow),
  };
}

/** Two towns, each nearest to its own school. */
export const TOWNS = {
  supply: [10, 20],
  demand: [20, 20],
  cost: [
    [1, 5],
    [4, 2],
  ],
  balance: "demand-at-most",
};

export function report(fields = {}, today?: number[][], extras = {}) {
  const problem = { ...TOWNS, ...fields };
  const study = {
    problem,
    groupNames: ["Ash", "Birch"],
    placeNames: ["North", "South"],
    today: today && planOf(today),
  };
  return findingsOf(answerOf({ ...study, ...extras }, solve(problem)), 10);
}
