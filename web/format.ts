// The page is in English, so its numbers are too, whatever the browser's locale.
const formatter = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat("en-US", options).format;

export const whole = formatter({ maximumFractionDigits: 0 });
export const rough = formatter({ maximumSignificantDigits: 3 });
export const twoDigits = formatter({ maximumSignificantDigits: 2 });
export const precise = formatter({ maximumSignificantDigits: 15 });
const twoDecimals = formatter({ maximumFractionDigits: 2 });
const abbreviated = formatter({ notation: "compact", compactDisplay: "long", maximumSignificantDigits: 4 });
const oneDecimalPercent = formatter({ style: "percent", maximumFractionDigits: 1 });

/** People or costs, in as many digits as a reader can use. */
export function amount(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e15) return value.toExponential(1);
  return size < 1 ? rough(value) : size < 1000 ? twoDecimals(value) : whole(value);
}

/** Formats a column with the same decimals throughout, enough for three digits of its largest value. */
export function columnFormat(values: Iterable<number>): (value: number) => string {
  const list = [...values];
  const largest = list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest >= 1e15 || largest < 1e-4) return amount;
  const allWhole = list.every((value) => Math.abs(value - Math.round(value)) < 1e-7 * Math.min(1, largest));
  const digits = allWhole ? 0 : Math.max(0, 2 - Math.floor(Math.log10(largest)));
  const fixed = formatter({ minimumFractionDigits: digits, maximumFractionDigits: digits });
  // A value that would round to nothing keeps its own digits.
  return (value) => (Math.abs(value) < 10 ** -digits ? amount(value) : fixed(value));
}

export function headline(value: number): string {
  return Math.abs(value) >= 1e6 && Math.abs(value) < 1e15 ? abbreviated(value) : amount(value);
}

export function percent(share: number): string {
  if (Math.abs(share) < 1e-7) return "0%";
  if (share > 0 && share < 0.0005) return "under 0.1%";
  return Math.abs(share) >= 1 ? `${whole(100 * share)}%` : oneDecimalPercent(share);
}

export function duration(seconds: number): string {
  if (seconds < 0.001) return "under 1 ms";
  return seconds < 1 ? `${rough(seconds * 1000)} ms` : `${rough(seconds)} s`;
}

export function gap(value: number): string {
  if (value === 0) return "0";
  return value >= 0.0005 ? percent(value) : value.toExponential(0).replace("-", "−");
}

export function count(size: number, noun: string): string {
  return `${whole(size)} ${noun}${size === 1 ? "" : "s"}`;
}
