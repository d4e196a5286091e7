// The only file that knows the loader, which upstream has deprecated.
import { instantiateSync } from "@assemblyscript/loader";

/** A module that only declares the type of a function that returns a v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

const NO_ADDRESS_SPACE =
  "hqot could not reserve memory for WebAssembly, which sets aside about 10 GB of address space a thread and uses little of it; " +
  "raise the limit on virtual memory (ulimit -v), or start Node with --disable-wasm-trap-handler.";

/** The unpacker keeps its tables below this address. */
const TEXT = 4096;
const PAGE_BITS = 16;

interface Unpacker {
  memory: WebAssembly.Memory;
  unpack(text: number, parts: number): void;
}

function compile(binary: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    const hasSimd = typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(SIMD_PROBE));
    const message = !hasSimd
      ? "hqot needs WebAssembly with SIMD, which is missing or turned off here; use Node 20, Chrome 115, Firefox 114, Safari 16.4 or later."
      : cause instanceof RangeError
        ? "This browser will not compile hqot's WebAssembly on the main thread; use solveAsync, or a newer browser."
        : "hqot could not compile its WebAssembly; if there is a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.";
    throw new Error(message, { cause });
  }
}

function instantiate<Exports>(module: WebAssembly.Module, host: WebAssembly.ModuleImports = {}): Exports {
  try {
    return instantiateSync(module, { host }).exports as Exports;
  } catch (cause) {
    throw cause instanceof RangeError ? new Error(NO_ADDRESS_SPACE, { cause }) : cause;
  }
}

/** The binary that scripts/pack.ts wrote as this text. */
export function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const [head, digits, hex] = /^\w+:(\d+):(\w+):/.exec(packed)!;
  const size = Number(digits);
  const parts = TEXT + packed.length;
  const unpacker = instantiate<Unpacker>(compile(Uint8Array.from(hex.match(/../g)!, (byte) => parseInt(byte, 16))));
  unpacker.memory.grow(1 + ((parts + 2 * size) >> PAGE_BITS));
  const bytes = new Uint8Array(unpacker.memory.buffer);
  new TextEncoder().encodeInto(packed, bytes.subarray(TEXT));
  unpacker.unpack(TEXT + head.length, parts);
  // A copy, so that the unpacker's address space can be freed for the solver.
  return bytes.slice(parts + size, parts + 2 * size);
}

/**
 * Returns a function that makes a new instance of a binary that the build embedded, given what the binary imports from
 * assembly/host.ts. The first call compiles it.
 */
export function instantiator<Exports>(packed: string): (host: WebAssembly.ModuleImports) => Exports {
  let compiled: WebAssembly.Module | undefined;
  return (host) => instantiate((compiled ??= compile(unpack(packed))), host);
}
