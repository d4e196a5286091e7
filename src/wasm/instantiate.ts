import { PACKED_WASM } from "./binary.generated.js";
import { instantiator } from "./embedded.js";
import type { Kernel, Watcher } from "./kernel.js";

const instantiateKernel = /* @__PURE__ */ instantiator<Kernel>(PACKED_WASM);

export function instantiate(host: Watcher & { outOfMemory(): never }): Kernel {
  return instantiateKernel({ ...host, sine: Math.sin, cosine: Math.cos, arctangent: Math.atan, power: Math.pow });
}
