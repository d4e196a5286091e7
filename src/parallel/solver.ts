// What a worker needs. The build wraps these modules in one function, and points the rest of the package at it.
export * from "../errors.js";
export * from "../problem/faults.js";
export * from "../problem/fields.js";
export * from "../problem/size.js";
export * from "../solve.js";
export * from "../wasm/workspace.js";
export * from "./snapshot.js";
export * from "./worker.js";

declare function createSolver(): unknown;

/**
 * The text of that function, which a worker runs. So the package holds the solver once, and there is no worker file
 * for a bundler to lose or for another origin to refuse.
 */
export function solverText(): string {
  return `${createSolver}`;
}
