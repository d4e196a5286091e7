// csv.ts FILE...: reads a problem from disk as the command line does, and prints the time and the peak memory.

import { readProblem } from "hqot/io";
import { openFile } from "../../src/cli/open-file.js";
import { peakBytes } from "./memory.js";

export interface CsvRun {
  seconds: number;
  numberBytes: number;
  idleBytes: number;
  peakBytes: number;
}

const files = process.argv.slice(2).map((path) => openFile(path));
const idleBytes = peakBytes();
const began = performance.now();
const { problem } = await readProblem(files);
const seconds = (performance.now() - began) / 1000;
const numberBytes = (problem.cost as Float64Array).byteLength;
console.log(JSON.stringify({ seconds, numberBytes, idleBytes, peakBytes: peakBytes() } satisfies CsvRun));
