import { readFileSync } from "node:fs";

/** The cases of one file in test/cases: `{ name, problem, expected }`. */
export function readCases(group: string) {
  const text = readFileSync(new URL(`../cases/${group}.json`, import.meta.url), "utf8");
  return JSON.parse(text, (_, value) => (value === "Infinity" ? Infinity : value));
}
