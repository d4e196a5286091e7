// The only file that knows the loader, which upstream has deprecated.
import { instantiateSync } from "@assemblyscript/loader";
import { BYTE_MASK, WASM_BYTES } from "./binary.generated.js";
import type { Kernel, Watcher } from "./kernel.js";

/** A module that only declares the type of a function that returns a v128. */
const SIMD_PROBE = "\0asm\x01\0\0\0\x01\x05\x01\x60\0\x01\x7b";

let compiled: WebAssembly.Module | undefined;

/** Four bytes at a time, and natively where possible: this runs cold, and a plain loop outlasts the first solve. */
function decode(text: string, mask: number): Uint8Array<ArrayBuffer> {
  const words = new Int32Array(Math.ceil(text.length / 4));
  const bytes = new Uint8Array(words.buffer, 0, text.length);
  const buffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;
  if (buffer) bytes.set(buffer.from(text, "latin1"));
  else for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  for (let k = 0, count = words.length, masks = mask * 0x01010101; k < count; k++) words[k] ^= masks;
  return bytes;
}

function compile(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(decode(WASM_BYTES, BYTE_MASK));
  } catch (cause) {
    const hasSimd = typeof WebAssembly === "object" && WebAssembly.validate(decode(SIMD_PROBE, 0));
    const message = !hasSimd
      ? "hqot needs WebAssembly with SIMD, which is missing or turned off here; use Node 20, Chrome 115, Firefox 114, Safari 16.4 or later."
      : cause instanceof RangeError
        ? "This browser will not compile hqot's WebAssembly on the main thread; use solveAsync, or a newer browser."
        : "hqot could not compile its WebAssembly; if there is a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.";
    throw new Error(message, { cause });
  }
}

export function instantiate(host: Watcher & { outOfMemory(): never }): Kernel {
  compiled ??= compile();
  return instantiateSync(compiled, { host: { ...host, sine: Math.sin, cosine: Math.cos } })
    .exports as unknown as Kernel;
}
