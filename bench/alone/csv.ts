// csv.ts FILE...: reads a problem from disk as the command line does, and prints the time and the peak memory.

import { fstatSync, openSync, readSync } from "node:fs";
import { readProblem } from "hqot/io";
import { peakBytes } from "./memory.js";

export interface CsvRun {
  seconds: number;
  numberBytes: number;
  idleBytes: number;
  peakBytes: number;
}

const files = process.argv.slice(2).map((name) => {
  const descriptor = openSync(name, "r");
  const subarray = (start: number, end: number): Uint8Array => {
    const bytes = new Uint8Array(end - start);
    readSync(descriptor, bytes, 0, bytes.length, start);
    return bytes;
  };
  return { name, bytes: { length: fstatSync(descriptor).size, subarray } };
});
const idleBytes = peakBytes();
const began = performance.now();
const { problem } = await readProblem(files);
const seconds = (performance.now() - began) / 1000;
const numberBytes = (problem.cost as Float64Array).byteLength;
console.log(JSON.stringify({ seconds, numberBytes, idleBytes, peakBytes: peakBytes() } satisfies CsvRun));
