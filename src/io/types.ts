import type { Problem, Solution } from "../index.js";

/** Names in the order of `supply` and `demand`. Where they are absent, groups and places are numbered from 1. */
export interface Names {
  groupNames?: readonly string[];
  placeNames?: readonly string[];
}

export interface NamedProblem extends Names {
  problem: Problem;
  /** Free text: the source of the data, its units, what is assumed. */
  description?: string;
}

export interface NamedSolution extends Names {
  solution: Solution;
}
