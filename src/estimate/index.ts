export { estimate } from "./estimate.js";
export { measureFit } from "./fit.js";
export type * from "./types.js";
