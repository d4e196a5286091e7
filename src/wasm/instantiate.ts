import { WASM_HEX } from "./binary.generated.js";
import { instantiator } from "./embedded.js";
import type { Kernel, Watcher } from "./kernel.js";

const instantiateKernel = /* @__PURE__ */ instantiator<Kernel>(WASM_HEX);

export function instantiate(host: Watcher & { outOfMemory(): never }): Kernel {
  return instantiateKernel({ ...host, sine: Math.sin, cosine: Math.cos });
}
