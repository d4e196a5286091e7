export { solveAsync, type SolveAsyncOptions } from "./solve-async.js";
export { solveMany, type FailedScenario, type SolveManyOptions, type SweepProgress } from "./solve-many.js";
