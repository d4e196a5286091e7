const digits = (value: number, count = 3): string =>
  value.toLocaleString("en-US", { maximumSignificantDigits: count, minimumSignificantDigits: count });

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${digits(seconds * 1e6)} µs`;
  return seconds < 1 ? `${digits(seconds * 1e3)} ms` : `${digits(seconds)} s`;
}

export function bytes(count: number): string {
  if (count < 1e6) return `${digits(count / 1e3)} kB`;
  return count < 1e9 ? `${digits(count / 1e6)} MB` : `${digits(count / 1e9)} GB`;
}

export const times = (ratio: number): string => `${digits(ratio)}×`;

/** A ratio to a peer that timed out is a lower bound. */
export function speedUp(ratio: number, timedOut: boolean): string {
  return Number.isNaN(ratio) ? "" : `${timedOut ? "> " : ""}${times(ratio)}`;
}

export const percent = (share: number): string => `${digits(100 * share, 2)}%`;

export const whole = (count: number): string => count.toLocaleString("en-US");

export function markdownTable([header, ...rows]: string[][]): string {
  const widths = header.map((_, k) => Math.max(3, ...[header, ...rows].map((row) => row[k].length)));
  const line = (cells: string[]): string => `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
