import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Compiles `assembly/` into a source file that embeds the binary, so that `solve` needs no asynchronous load. */
export async function compileWasm(): Promise<void> {
  // Function names cost size, and only a profiler needs them.
  const names = process.env.HQOT_PROFILE ? ["--debug"] : [];
  const { error } = await asc.main(["--config", "asconfig.json", "--outFile", "hqot.wasm", ...names], {
    stderr: process.stderr,
    writeFile(_name, binary) {
      // One character a byte: base64 hides the byte boundaries from gzip, and comes out a quarter larger.
      const text = JSON.stringify(Buffer.from(binary).toString("latin1"));
      writeFileSync("src/wasm/binary.generated.ts", `export const WASM_BYTES: string = ${text};\n`);
    },
  });
  if (error) throw error;
}
