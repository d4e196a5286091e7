import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Compiles `assembly/` into a source file that embeds the binary, so that `solve` needs no asynchronous load. */
export async function compileWasm(): Promise<void> {
  // Function names cost size, and only a profiler needs them.
  const names = process.env.HQOT_PROFILE ? ["--debug"] : [];
  const { error } = await asc.main(["--config", "asconfig.json", "--outFile", "hqot.wasm", ...names], {
    stderr: process.stderr,
    writeFile(_name, binary) {
      const base64 = Buffer.from(binary).toString("base64");
      writeFileSync("src/wasm/binary.generated.ts", `export const WASM_BASE64: string = "${base64}";\n`);
    },
  });
  if (error) throw error;
}
