import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Moves the commonest bytes off the characters that a string must escape. */
const BYTE_MASK = 0x76;

/** Compiles `assembly/` into a source file that embeds the binary, so that `solve` needs no asynchronous load. */
export async function compileWasm(): Promise<void> {
  // Function names cost size, and only a profiler needs them.
  const names = process.env.HQOT_PROFILE ? ["--debug"] : [];
  const { error } = await asc.main(["--config", "asconfig.json", "--outFile", "hqot.wasm", ...names], {
    stderr: process.stderr,
    writeFile(_name, binary) {
      // One character a byte, since base64 hides the byte boundaries from gzip and comes out a quarter larger.
      const bytes = Buffer.from(binary).map((byte) => byte ^ BYTE_MASK);
      const text = JSON.stringify(Buffer.from(bytes).toString("latin1"));
      const source = `export const BYTE_MASK = ${BYTE_MASK};\nexport const WASM_BYTES: string = ${text};\n`;
      writeFileSync("src/wasm/binary.generated.ts", source);
    },
  });
  if (error) throw error;
}
