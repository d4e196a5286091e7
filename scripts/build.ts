import { execFile } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build, type BuildOptions, transform, type Plugin } from "esbuild";
import { rewriteAsAscii } from "./ascii.js";
import { bundleCore, LOADER_NOTICE } from "./bundle-core.js";
import { embedWasm } from "./compile-wasm.js";

/** Keeps imports of other entries as imports, so that the package has one solver and one class of each error. */
function importBuilt(builtFiles: Record<string, string>): Plugin {
  const bySource = new Map(Object.entries(builtFiles).map(([source, built]) => [resolve(source), built]));
  return {
    name: "import-built",
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const built = bySource.get(resolve(resolveDir, path));
        return built ? { path: built, external: true } : undefined;
      });
    },
  };
}

/** One file an entry, because each file that Node must resolve adds to the time of the first solve. */
async function buildEntry(
  source: string,
  outfile: string,
  builtFiles: Record<string, string>,
  options: BuildOptions = {},
): Promise<void> {
  await build({
    entryPoints: [source],
    outfile,
    bundle: true,
    format: "esm",
    target: "es2022",
    packages: "external",
    plugins: [importBuilt(builtFiles)],
    ...options,
  });
}

function makeExecutable(file: string): void {
  const code = readFileSync(file, "utf8");
  if (!code.startsWith("#!")) writeFileSync(file, `#!/usr/bin/env node\n${code}`);
  chmodSync(file, 0o755);
}

async function buildCore(): Promise<void> {
  await embedWasm("assembly/index.ts", "src/wasm/binary.generated.ts");
  const code = await bundleCore();
  writeFileSync("dist/index.js", code);
  writeFileSync("dist/hqot.browser.js", (await transform(code, { minify: true, target: "es2020" })).code);
}

async function buildOtherEntries(): Promise<void> {
  const core = { "src/index.js": "./index.js", "src/errors.js": "./index.js" };
  // The command has its own copy of the readers, as it uses parts of them that are not public.
  const entries = { ...core, "src/estimate/index.js": "./estimate.js" };
  await embedWasm("assembly/estimate/index.ts", "src/estimate/binary.generated.ts");
  await Promise.all([
    buildEntry("src/io/index.ts", "dist/io.js", core),
    // It imports only the core, so that a page can load it with no bundler.
    buildEntry("src/estimate/index.ts", "dist/estimate.js", core, {
      packages: "bundle",
      banner: { js: LOADER_NOTICE },
    }),
    buildEntry("src/cli/report-page.ts", "dist/report-page.js", core),
    buildEntry("src/cli/main.ts", "dist/cli.js", { ...entries, "src/cli/report-page.js": "./report-page.js" }),
  ]);
  makeExecutable("dist/cli.js");
}

async function buildTypes(): Promise<void> {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  await promisify(execFile)(process.execPath, [tsc, "-p", "tsconfig.types.json"]);
}

// A quick build leaves the type declarations as they were.
const quick = process.argv.includes("--quick");
if (!quick) rmSync("dist", { recursive: true, force: true });
mkdirSync("dist", { recursive: true });
await Promise.all([quick || buildTypes(), buildCore().then(buildOtherEntries)]);
rewriteAsAscii("dist");
