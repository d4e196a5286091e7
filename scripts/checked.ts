// Runs code on the checked build: dist/ is loaded as usual, but with each binary swapped for its checked one.
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { compileWasm } from "./compile-wasm.js";

/** The entry of the binary that each built file embeds. */
const ENTRIES: Record<string, string> = {
  "../dist/index.js": "assembly/index.ts",
  "../dist/estimate.js": "assembly/estimate/index.ts",
};
/** Every packed binary starts so, and only a real one is this long. */
const EMBEDDED_BINARY = /wasm:[^"'`]{1000,}/;

/** The code of a built file with the checked binary in it; `undefined` for a file that embeds none. */
export async function withCheckedBinary(code: string, path: string): Promise<string | undefined> {
  const built = Object.keys(ENTRIES).find((file) => fileURLToPath(new URL(file, import.meta.url)) === path);
  if (!built) return undefined;
  if (!EMBEDDED_BINARY.test(code)) throw new Error(`${path} embeds no binary; run npm run build.`);
  return code.replace(EMBEDDED_BINARY, await compileWasm(ENTRIES[built], "checked"));
}

/** Node's module hook, which register-checked.ts installs. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  if (!url.startsWith("file:") || !loaded.source) return loaded;
  const code = typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source);
  return { ...loaded, source: (await withCheckedBinary(code, fileURLToPath(url))) ?? loaded.source };
};
