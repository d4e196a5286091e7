import type { Progress } from "../index.js";
import { formatError, formatNumber, plural } from "./report/text.js";

/** A quicker solve would only make the spinner flicker. */
const SPINNER_DELAY_MS = 300;

export interface ProgressLine {
  show(progress: Progress): void;
  clear(): void;
}

export function describeProgress({ time, iterations, marginalError, objective, lowerBound, nodes }: Progress): string {
  const seconds = `${time.toFixed(0)} s`;
  if (objective === undefined || lowerBound === undefined) {
    return `Solving: ${seconds}, ${formatNumber(iterations)} iterations, marginal error ${formatError(marginalError)}`;
  }
  const gap = Math.max(0, objective - lowerBound) / Math.abs(objective);
  const share = Number.isFinite(gap) ? `gap ${Number((100 * gap).toPrecision(2))}%, ` : "";
  const best = objective === Infinity ? "no plan yet" : `${share}best ${formatNumber(objective)}`;
  return `Searching: ${seconds}, ${best}, bound ${formatNumber(lowerBound)}, ${plural(nodes ?? 0, "node")}`;
}

/** A spinner on standard error. If it `handleSignals`, Ctrl-C restores the cursor and exits with 130. */
export async function startProgressLine(handleSignals: boolean): Promise<ProgressLine> {
  const { default: createSpinner } = await import("yocto-spinner");
  const spinner = createSpinner({ text: "Solving", handleSignals });
  let text = spinner.text;
  const timer = setTimeout(() => spinner.start(text), SPINNER_DELAY_MS);
  return {
    show(progress) {
      text = describeProgress(progress);
      // Setting the text draws it, and only a spinner that has started clears its line.
      if (spinner.isSpinning) spinner.text = text;
    },
    clear() {
      clearTimeout(timer);
      spinner.stop();
    },
  };
}
