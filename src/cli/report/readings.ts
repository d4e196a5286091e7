import { indented } from "./text.js";

/** Which columns were read as what. Empty for a JSON problem. */
export function readingsSection(readings: readonly string[] = []): string {
  return indented("Read as", readings);
}
