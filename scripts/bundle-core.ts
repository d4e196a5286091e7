import { resolve } from "node:path";
import { build, transform } from "esbuild";

const LOADER_NOTICE = "/*! Includes @assemblyscript/loader, by the AssemblyScript Authors, under Apache-2.0 */";
const SOLVER = "src/parallel/solver.ts";
// A user's bundler rewrites syntax newer than its target with helpers outside the function, which workers lack.
const FORMAT = { bundle: true, format: "esm", target: "es2020", write: false } as const;

/** The solver as a module whose code all stands in the function `createSolver`, and the files that it replaces. */
async function bundleSolver(): Promise<{ contents: string; files: Set<string> }> {
  const { outputFiles, metafile } = await build({ ...FORMAT, entryPoints: [SOLVER], metafile: true });
  const { code } = await transform(outputFiles[0].text, { format: "iife", globalName: "solver" });
  const names = Object.values(metafile.outputs)[0].exports.join(", ");
  // The parentheses have V8 compile the function as it first reads it, rather than read it twice.
  const contents = `export const { ${names} } = (function createSolver() {\n${code}return solver;\n})();`;
  return { contents, files: new Set(Object.keys(metafile.inputs).map((file) => resolve(file))) };
}

/** The core as one module with no imports. A user's bundler can drop whatever stands outside the solver. */
export async function bundleCore(): Promise<string> {
  const { contents, files } = await bundleSolver();
  const { outputFiles } = await build({
    ...FORMAT,
    entryPoints: ["src/index.ts"],
    banner: { js: LOADER_NOTICE },
    plugins: [
      {
        name: "wrapped-solver",
        setup(bundler) {
          bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
            files.has(resolve(resolveDir, path).replace(/js$/, "ts")) ? { path: "solver", namespace: "wrapped" } : null,
          );
          bundler.onLoad({ filter: /./, namespace: "wrapped" }, () => ({ contents }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}
