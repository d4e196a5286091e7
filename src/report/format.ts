// Reports are in English, so their numbers are too, whatever the locale.
function formatter(options: Intl.NumberFormatOptions): (value: number) => string {
  let made: Intl.NumberFormat | undefined;
  // The first takes milliseconds to make, which a command that prints no report should not pay.
  return (value) => (made ??= new Intl.NumberFormat("en-US", options)).format(value);
}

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

/** Formats a column with the same decimals throughout, enough for so many digits of its largest value. */
export function columnFormat(values: Iterable<number>, significant = 3): (value: number) => string {
  const list = [...values];
  const largest = list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest >= 1e15 || largest < 1e-4) return amount;
  const allWhole = list.every((value) => Math.abs(value - Math.round(value)) < 1e-7 * Math.min(1, largest));
  const digits = allWhole ? 0 : Math.max(0, significant - 1 - Math.floor(Math.log10(largest)));
  const fixed = formatter({ minimumFractionDigits: digits, maximumFractionDigits: digits });
  // A value that would round to nothing keeps its own digits.
  return (value) => (Math.abs(value) < 10 ** -digits ? amount(value) : fixed(value));
}

export function headline(value: number): string {
  return Math.abs(value) >= 1e6 && Math.abs(value) < 1e15 ? abbreviated(value) : amount(value);
}

/** A cost for a sentence or a large figure, where decimals beyond three digits would distract. */
export function roughCost(value: number, unit: string): string {
  return withUnit(Math.abs(value) < 100 ? amount(Number(value.toPrecision(3))) : headline(Math.round(value)), unit);
}

export function percent(share: number): string {
  if (Math.abs(share) < 1e-7) return "0%";
  if (share > 0 && share < 0.0005) return "under 0.1%";
  if (share < 1 - 1e-7 && share >= 0.9995) return "over 99.9%";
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

export function people(size: number): string {
  return `${amount(size)} ${amount(size) === "1" ? "person" : "people"}`;
}

export function withUnit(number: string, unit: string): string {
  return unit ? `${number} ${unit}` : number;
}

/** A heading with its unit in brackets. */
export function measured(heading: string, unit: string): string {
  return unit ? `${heading} (${unit})` : heading;
}

/** The first few of `total` items, as in "A, B and 3 more". */
export function listSome(items: string[], total = items.length): string {
  const rest = total > items.length ? [`${whole(total - items.length)} more`] : [];
  return new Intl.ListFormat("en-GB").format([...items, ...rest]);
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `size`, which is above 0. */
export function roundUp(size: number): number {
  const exponent = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((step) => Number(`${step}e${exponent}`)).find((round) => round >= size) ?? size;
}
