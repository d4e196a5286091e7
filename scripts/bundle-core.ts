import { build } from "esbuild";

export const LOADER_NOTICE = "/*! Includes @assemblyscript/loader, by the AssemblyScript Authors, under Apache-2.0 */";
/** Fields that are assigned, not defined, need no helper call each. */
const FORMAT = {
  bundle: true,
  target: "es2020",
  write: false,
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
} as const;
/** The worker's script repeats the code of `solve`. Side by side and in one order, gzip finds much of one in the other. */
const ENTRY = `
import "./wasm/binary.generated.js";
import "./parallel/worker-script.js";
import "./solve.js";
export * from "./index.js";`;

/** All that hqot uses of the loader. With the rest, the two copies of `solve` would lie beyond gzip's reach of 32 kB. */
const BARE_LOADER = "export const instantiateSync = (module, imports) => new WebAssembly.Instance(module, imports);";

/** A script that defines `worker`. It reads the binary from a variable, so that the package holds that only once. */
async function bundleWorker(): Promise<string> {
  const { outputFiles } = await build({
    ...FORMAT,
    entryPoints: ["src/parallel/worker.ts"],
    format: "iife",
    globalName: "worker",
    minify: true,
    plugins: [
      {
        name: "without-repeats",
        setup(bundler) {
          bundler.onLoad({ filter: /wasm.binary\.generated\.ts$/ }, () => ({
            contents: "export const PACKED_WASM = binary;",
          }));
          bundler.onLoad({ filter: /@assemblyscript.loader/ }, () => ({ contents: BARE_LOADER }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}

/** The core as one module with no imports. */
export async function bundleCore(): Promise<string> {
  const { outputFiles } = await build({
    ...FORMAT,
    stdin: { contents: ENTRY, resolveDir: "src" },
    format: "esm",
    banner: { js: LOADER_NOTICE },
    define: { WORKER_SCRIPT: JSON.stringify(await bundleWorker()) },
  });
  return outputFiles[0].text;
}
