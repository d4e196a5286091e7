export { InvalidProblemError } from "./errors.js";
export { toDense } from "./plan.js";
export type * from "./types.js";
