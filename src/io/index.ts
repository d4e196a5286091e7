export { InvalidFileError } from "./errors.js";
export { parseProblem, stringifyProblem } from "./json/problem.js";
export { parseSolution, stringifySolution } from "./json/solution.js";
export type * from "./types.js";
