import { checkOptions, checkProblemFields } from "../problem/fields.js";
import { checkSize } from "../problem/size.js";
import type { Problem, Progress, Solution, SolveOptions } from "../types.js";
import type { Request, Setup } from "./messages.js";
import { type Snapshot, takeSnapshot } from "./snapshot.js";

/** The base is held by the caller and by every worker, so a large problem has none. */
const MAX_BASE_ROUTES = 2 ** 20;

let batchCount = 0;

/** The jobs of one call: they share a limit on workers, and are cancelled together. */
export class Batch {
  readonly id = ++batchCount;
  /** Whether the latest solve was so short that the wait for the next request would be a real share of the time. */
  quick = false;
  /** Buffers of finished jobs. A fresh one costs more in page faults than filling it does. */
  private readonly spareBuffers: ArrayBuffer[] = [];
  /** A sweep's first problem. Scenarios tend to share most of its arrays, which then need no copy. */
  private base: Snapshot | undefined;
  private isFirst = true;

  /** `sweep` is absent for a single solve. */
  constructor(private readonly sweep?: { workers: number; warm: boolean }) {}

  get maxWorkers(): number {
    return this.sweep?.workers ?? 1;
  }

  get setup(): Setup {
    return { warm: !!this.sweep?.warm, baseBuffer: this.base?.buffer };
  }

  /** Copies the problem at once, so the caller may change it while the request waits. */
  request(problem: Problem, options: SolveOptions, reportsProgress = false): Request {
    // The checks that read no array come first, so that an oversized problem is not copied.
    checkProblemFields(problem);
    checkOptions(problem, options);
    const { routes } = checkSize(problem, false);
    const copy = (): Snapshot => takeSnapshot({ problem, options }, (bytes) => this.allocate(bytes), this.base);
    if (this.sweep && this.isFirst && routes <= MAX_BASE_ROUTES) this.base = copy();
    this.isFirst = false;
    return { snapshot: copy(), reportsProgress };
  }

  duplicate(request: Request): Request {
    const original = request.snapshot.buffer;
    const buffer = this.allocate(original.byteLength);
    new Uint8Array(buffer).set(new Uint8Array(original));
    return { ...request, snapshot: { ...request.snapshot, buffer } };
  }

  recycle(buffer: ArrayBuffer): void {
    // A buffer that was transferred is empty.
    if (buffer.byteLength) this.spareBuffers.push(buffer);
  }

  private allocate(bytes: number): ArrayBuffer {
    const spare = this.spareBuffers.pop();
    return spare && spare.byteLength >= bytes && spare.byteLength <= 2 * bytes ? spare : new ArrayBuffer(bytes);
  }
}

export interface Job {
  batch: Batch;
  request: Request;
  onProgress?(progress: Progress): void;
  resolve(solution: Solution): void;
  /** `fatal` means that no worker can start, so every other job would fail too. */
  reject(error: Error, fatal?: boolean): void;
}
