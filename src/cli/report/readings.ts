import { wrap } from "./text.js";

/** Which columns were read as what. Empty for a JSON problem. */
export function readingsSection(readings: readonly string[] = []): string {
  const lines = readings.map((reading) => `  ${wrap(reading).replaceAll("\n", "\n    ")}`);
  return lines.length ? ["Read as", ...lines].join("\n") : "";
}
