// What a table holds, where its file's name only hints at it: "colegios.csv", "travel_times.csv".
import type { TableRole } from "../types.js";
import { Heading } from "./headings.js";
import { guessRole } from "./vocabulary.js";
import { GROUP_NOUNS, MEASURE, PLACE_NOUNS } from "./words.js";

const HINTS = [
  ["supply", GROUP_NOUNS],
  ["demand", PLACE_NOUNS],
  ["cost", MEASURE],
] as const;

/** The role that the name states, or else the only one that its words suggest. */
export function likelyRole(fileName: string): TableRole | undefined {
  const { words } = new Heading(fileName.replace(/^.*[\\/]|\.\w+$/g, ""));
  const forms = words.flatMap((word) => [
    word,
    word.replace(/s$/, ""),
    word.replace(/es$/, ""),
    word.replace(/ies$/, "y"),
  ]);
  const hinted = HINTS.filter(([, nouns]) => forms.some((form) => nouns.has(form)));
  return guessRole(fileName) ?? (hinted.length === 1 ? hinted[0][0] : undefined);
}
