import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";

it("shows the objective converging as the grid is refined", () => {
  const output = execFileSync(process.execPath, ["--import", "tsx", "examples/continuous-densities.ts"], {
    encoding: "utf8",
  });
  const tables = output.split("\n\n").map((text) => [...text.matchAll(/^ +\d+ +(\S+)/gm)].map(([, x]) => Number(x)));
  expect(tables.map((objectives) => objectives.length)).toEqual([7, 7]);
  for (const objectives of tables) {
    // Cell centres give an error of second order, so each halving of the cells cuts the change about fourfold.
    const changes = objectives.slice(1).map((objective, k) => Math.abs(objective - objectives[k]));
    changes.slice(1).forEach((change, k) => expect(change).toBeLessThan(changes[k] / 3));
  }
  expect(tables[0].at(-1)).toBeCloseTo(Number(/limit +(\S+)/.exec(output)[1]), 5);
});
