import { InvalidProblemError } from "../errors.js";

export function checkOption(name: string, value: unknown, valid: boolean, expected: string): void {
  if (value !== undefined && !valid) throw new InvalidProblemError(`${name} is ${String(value)}; give ${expected}.`);
}

/** Checks the options that stay on the caller's thread, and throws if the signal is already aborted. */
export function checkCallerOptions(options: { signal?: AbortSignal; onProgress?: unknown }): void {
  checkOption("options", options, typeof options === "object" && options !== null, "an object");
  const { signal, onProgress } = options;
  checkOption("onProgress", onProgress, typeof onProgress === "function", "a function");
  checkOption("signal", signal, typeof signal?.addEventListener === "function", "an AbortController's signal");
  if (signal?.aborted) throw signal.reason;
}
