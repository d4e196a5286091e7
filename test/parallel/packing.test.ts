import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, unpack } from "../../src/wasm/packing.js";

test("any binary survives packing, as text that needs no escape in a worker's script", () => {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const survives = (binary) => {
    expect(pack(binary)).toMatch(/^[ -~]+$/);
    expect(pack(binary)).not.toMatch(/["'`\\$<]/);
    expect(unpack(pack(binary))).toEqual(binary);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 2000, size: "max" }), survives), {
    seed: 1,
    examples: [[everyByte], [new Uint8Array(5000)]],
  });
});
