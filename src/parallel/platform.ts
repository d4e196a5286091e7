import { PACKED_WASM } from "../wasm/binary.generated.js";
import type { Reply, Request } from "./messages.js";
import { workerScript } from "./worker-script.js";

export interface Thread {
  postMessage(request: Request, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
  /** Node only: whether the thread keeps the process alive. */
  ref?(): void;
  unref?(): void;
}

export interface Platform {
  cores: number;
  /** What to do when a worker does not start. */
  remedy: string;
  spawn(onReply: (reply: Reply) => void, onCrash: (cause: unknown) => void): Thread;
}

function workerSource(port: string): string {
  return `"use strict";const binary="${PACKED_WASM}";${workerScript};worker.serve(${port})`;
}

/** The name is a variable so that bundlers for browsers do not look for the module. */
function importBuiltin(name: string): Promise<unknown> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

async function nodePlatform(): Promise<Platform> {
  const { Worker } = (await importBuiltin("node:worker_threads")) as typeof import("node:worker_threads");
  const { availableParallelism } = (await importBuiltin("node:os")) as typeof import("node:os");
  const source = `import("node:worker_threads").then((threads)=>{${workerSource("threads.parentPort")}})`;
  return {
    cores: availableParallelism(),
    remedy: "Under Node's permission model, pass --allow-worker",
    spawn: (onReply, onCrash) =>
      // The parent's loaders and preloads would only slow the start.
      new Worker(source, { eval: true, execArgv: [] })
        .on("message", onReply)
        .on("messageerror", onCrash)
        .on("error", onCrash)
        .on("exit", (code) => onCrash(`exit code ${code}`)),
  };
}

function webPlatform(): Platform {
  let url: string | undefined;
  return {
    cores: globalThis.navigator?.hardwareConcurrency || 2,
    remedy: `Under a Content-Security-Policy, allow "worker-src blob:"`,
    spawn(onReply, onCrash) {
      url ??= URL.createObjectURL(new Blob([workerSource("self")], { type: "text/javascript" }));
      const worker = new Worker(url, { type: "module", name: "hqot" });
      worker.onmessage = ({ data }) => onReply(data);
      worker.onerror = (event) => {
        event.preventDefault();
        onCrash(event.message ?? "its script was blocked");
      };
      worker.addEventListener("messageerror", () => onCrash("its answer could not be read"));
      return worker;
    },
  };
}

let platform: Promise<Platform> | undefined;

export function loadPlatform(): Promise<Platform> {
  // An Electron page has Node's globals, but only web workers.
  const inNode = globalThis.process?.versions?.node && !(globalThis.document && globalThis.Worker);
  return (platform ??= inNode ? nodePlatform() : Promise.resolve(webPlatform()));
}
