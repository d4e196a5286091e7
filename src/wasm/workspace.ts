import { InvalidProblemError } from "../errors.js";
import { instantiate } from "./instantiate.js";
import type { Address, Kernel, Watcher } from "./kernel.js";

/** Memory never shrinks, so an instance that grew past this is left to the garbage collector. */
const KEPT_BYTES = 128 * 2 ** 20;
const PAGE_BYTES = 2 ** 16;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

/** One WebAssembly instance, with access to its memory. */
export class Workspace {
  readonly kernel: Kernel;
  watcher: Watcher | undefined;
  /** Says what filled this much memory. */
  blame: ((availableBytes: number) => string) | undefined;
  private view = new Float64Array(0);

  constructor() {
    this.kernel = instantiate({
      reportProgress: (...state) => this.watcher!.reportProgress(...state),
      timeIsUp: () => this.watcher!.timeIsUp(),
      outOfMemory: () => this.refuseSize(),
    });
  }

  /** All of memory. Growth empties a view, so do not keep this across a call to the kernel. */
  get doubles(): Float64Array {
    if (this.view.length === 0) this.view = new Float64Array(this.kernel.memory.buffer);
    return this.view;
  }

  allocateDoubles(count: number): Address {
    return this.kernel.allocateBytes(8 * count) >>> 0;
  }

  allocateIntegers(count: number): Address {
    return this.kernel.allocateBytes(4 * count) >>> 0;
  }

  readDoubles(address: Address, count: number): Float64Array {
    return this.doubles.slice(address >>> 3, (address >>> 3) + count);
  }

  readIntegers(address: Address, count: number): Int32Array {
    return new Int32Array(this.doubles.buffer, address >>> 0, count).slice();
  }

  private refuseSize(): never {
    const { memory } = this.kernel;
    // A browser or a limit on the process may stop short of 4 GiB. Asking shows where, and untouched pages are free.
    for (let pages = 2 ** 15; pages >= 1; pages >>= 1) {
      try {
        memory.grow(Math.min(pages, (MOST_BYTES - memory.buffer.byteLength) / PAGE_BYTES));
      } catch {
        continue;
      }
    }
    const available = memory.buffer.byteLength;
    const limit =
      available < MOST_BYTES
        ? `${Math.round(available / 2 ** 20)} MiB of memory that this system gives WebAssembly`
        : "4 GiB of memory that WebAssembly can address";
    throw new InvalidProblemError(
      `The problem is too large for the ${limit}. ${this.blame?.(available) ?? "Merge groups, or list fewer routes."}`,
    );
  }
}

let idle: Workspace | undefined;
let idleLarge: WeakRef<Workspace> | undefined;

/** Lends an empty workspace. A call made from within `use` gets another, so solves can nest. */
export function withWorkspace<T>(use: (workspace: Workspace) => T): T {
  const workspace = idle ?? idleLarge?.deref() ?? new Workspace();
  idle = idleLarge = undefined;
  try {
    workspace.kernel.reset();
    return use(workspace);
  } finally {
    workspace.watcher = workspace.blame = undefined;
    idle = workspace.doubles.byteLength <= KEPT_BYTES ? workspace : undefined;
    idleLarge = idle ? undefined : new WeakRef(workspace);
  }
}
