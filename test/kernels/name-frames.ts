import { afterEach } from "vitest";

// Vitest drops WebAssembly's frames from a stack, and they are what says which kernel failed a check.
afterEach(({ task }) => {
  for (const failure of task.result?.errors ?? []) {
    for (let error = failure; error; error = error.cause) {
      const kernels = error.stack?.match(/(?<=at )\S+(?= \(wasm:)/g) ?? [];
      error.message += kernels.map((name) => `\n  in ${name}`).join("");
    }
  }
});
