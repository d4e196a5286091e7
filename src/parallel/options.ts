import { refuseValue } from "../problem/faults.js";

/** Checks the options that stay on the caller's thread, and throws if the signal is already aborted. */
export function checkCallerOptions(options: { signal?: AbortSignal; onProgress?: unknown }): void {
  if (typeof options !== "object" || options === null) refuseValue("options", options, "use an object");
  const { signal, onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuseValue("onProgress", onProgress, "use a function");
  if (signal !== undefined && !signal?.addEventListener) refuseValue("signal", signal, "use an AbortSignal");
  if (signal?.aborted) throw signal.reason;
}
