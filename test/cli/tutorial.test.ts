import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "./helpers.js";

const { hqot, read, folder } = workspace();
cpSync("examples/district", folder, { recursive: true });

const page = readFileSync("docs/tutorial.md", "utf8");
const steps = [...page.matchAll(/^```console\n\$ hqot ((?:.*\\\n)*.*)\n([^`]*)```$/gm)];

test("each command of the tutorial prints what the page shows", async () => {
  expect(steps.length).toBe(page.split("$ hqot").length - 1);
  for (const [, command, shown] of steps) {
    const args = command.match(/"[^"]*"|[^\s\\]+/g).map((word) => word.replaceAll('"', ""));
    const { code, stdout } = await hqot(...args);
    expect(code, command).toBe(0);
    for (const excerpt of shown.split(/^…\n/m)) expect(stdout).toContain(excerpt);
  }
  expect(read("report.html")).toContain("Closed: Riverside School.");
  expect(["plan.xlsx", "plan.geojson"].every((name) => existsSync(join(folder, name)))).toBe(true);
});

test("the tutorial quotes its files as they are", () => {
  const quotes = [...page.matchAll(/`(\w+\.csv)`[^`]*```text\n([^`]*)```/g)];
  expect(quotes.length).toBe(3);
  for (const [, name, rows] of quotes) expect(read(name)).toContain(rows);
});
