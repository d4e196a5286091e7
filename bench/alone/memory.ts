import { existsSync, readFileSync } from "node:fs";

/** This process's peak resident size. On Linux `maxRSS` starts at the parent's, so ask the kernel. */
export function peakBytes(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
