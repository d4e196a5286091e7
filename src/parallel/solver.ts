// The core's entry in the build, which makes public all of this but `serve`.
export * from "../index.js";
export { serve } from "./worker.js";
