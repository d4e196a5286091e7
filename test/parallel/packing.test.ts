import fc from "fast-check";
import { expect, test } from "vitest";
import { compileUnpacker } from "../../scripts/compile-wasm.js";
import { pack } from "../../scripts/pack.js";
import { unpack } from "../../src/wasm/embedded.js";

test("any binary survives packing, as text that needs no escape in a worker's script", async () => {
  const unpacker = await compileUnpacker();
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const survives = (binary) => {
    const text = pack(binary, unpacker);
    expect(text).toMatch(/^[ -~]+$/);
    expect(text).not.toMatch(/["'`\\$<]/);
    expect(unpack(text)).toEqual(binary);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 2000, size: "max" }), survives), {
    seed: 1,
    examples: [[everyByte], [new Uint8Array(5000)]],
  });
});
