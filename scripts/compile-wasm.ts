import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Moves the commonest bytes past the characters that a string must escape. */
const BYTE_SHIFT = 14;

/** Compiles `assembly/` into a source file that embeds the binary, so that `solve` needs no asynchronous load. */
export async function compileWasm(): Promise<void> {
  // Function names cost size, and only a profiler needs them.
  const names = process.env.HQOT_PROFILE ? ["--debug"] : [];
  const { error } = await asc.main(["--config", "asconfig.json", "--outFile", "hqot.wasm", ...names], {
    stderr: process.stderr,
    writeFile(_name, binary) {
      // One character a byte, since base64 hides the byte boundaries from gzip and comes out a quarter larger.
      const bytes = Buffer.from(binary).map((byte) => byte + BYTE_SHIFT);
      const text = JSON.stringify(Buffer.from(bytes).toString("latin1"));
      const source = `export const BYTE_SHIFT = ${BYTE_SHIFT};\nexport const WASM_BYTES: string = ${text};\n`;
      writeFileSync("src/wasm/binary.generated.ts", source);
    },
  });
  if (error) throw error;
}
