import { beforeEach } from "vitest";
import { instantiator } from "../../src/wasm/embedded.js";
import { compileKernels } from "./compile.js";

/** What assembly/index.ts in this folder exports, compiled with checks. Its memory is emptied before each test. */
export const kernels = instantiator(await compileKernels())({
  outOfMemory() {
    throw new Error("Out of memory");
  },
  reportProgress: () => false,
  timeIsUp: () => false,
  sine: Math.sin,
  cosine: Math.cos,
  arctangent: Math.atan,
  power: Math.pow,
});

beforeEach(() => kernels.reset());

function copyIn(Type, values): number {
  const address = kernels.allocateBytes(Type.BYTES_PER_ELEMENT * values.length);
  new Type(kernels.memory.buffer, address, values.length).set(values);
  return address;
}

/** A new `F64` or `I32` with these values. */
export const doubles = (values) => copyIn(Float64Array, values);
export const integers = (values) => copyIn(Int32Array, values);

export const readDoubles = (address, count) => [...new Float64Array(kernels.memory.buffer, address, count)];
export const readIntegers = (address, count) => [...new Int32Array(kernels.memory.buffer, address, count)];
