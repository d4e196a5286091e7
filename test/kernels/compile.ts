import { compileWasm } from "../../scripts/compile-wasm.js";

export const compileKernels = () => compileWasm("test/kernels/assembly/index.ts", "checked");

/** The global setup of the checked project. Each test file then finds the binaries in the cache. */
export default async function setup(): Promise<void> {
  await compileKernels();
  await compileWasm("assembly/index.ts", "checked");
}
