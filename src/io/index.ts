export { InvalidFileError } from "./errors.js";
export { parseProblem, stringifyProblem } from "./json/problem.js";
export { parseSolution, stringifySolution } from "./json/solution.js";
export type * from "./types.js";
export { readProblem, readSolution } from "./read.js";
export { guessRole, TABLE_ROLES } from "./tables/vocabulary.js";
export { planToCsv } from "./write.js";
