export * from "./analysis/index.js";
export { InvalidProblemError } from "./errors.js";
export * from "./parallel/index.js";
export { toDense } from "./plan.js";
export { solve } from "./solve.js";
export type * from "./types.js";
