import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { compileWasm } from "./compile-wasm.js";

/** One file an entry, because each file that Node must resolve adds to the time of the first solve. */
const ENTRIES = { index: "src/index.ts", io: "src/io/index.ts", cli: "src/cli/main.ts" };

rmSync("dist", { recursive: true, force: true });
await compileWasm();
await build({
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(path))),
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022",
  packages: "external",
});
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.types.json"], { stdio: "inherit" });
