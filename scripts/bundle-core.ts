import { build, transform } from "esbuild";

const LOADER_NOTICE = "/*! Includes @assemblyscript/loader, by the AssemblyScript Authors, under Apache-2.0 */";

/**
 * The core as one module with no imports. All its code stands in the function `createHqot`, whose text is what a
 * worker runs (see src/parallel/platform.ts).
 */
export async function bundleCore(): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/parallel/bundle.ts"],
    bundle: true,
    format: "esm",
    // A user's bundler rewrites syntax newer than its target with helpers outside the function, which workers lack.
    target: "es2020",
    charset: "utf8",
    write: false,
    metafile: true,
  });
  const { code } = await transform(outputFiles[0].text, { format: "iife", globalName: "core", charset: "utf8" });
  const names = Object.values(metafile.outputs)[0].exports.filter((name) => name !== "serve");
  // The parentheses have V8 compile the function as it first reads it, rather than read it twice.
  return `${LOADER_NOTICE}
export const { ${names.join(", ")} } = (function createHqot() {
${code}return core;
})();
`;
}
