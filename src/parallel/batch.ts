import { checkOptions, checkProblemFields } from "../problem/fields.js";
import { checkSize } from "../problem/size.js";
import type { Problem, Progress, Solution, SolveOptions } from "../types.js";
import type { Request } from "./messages.js";
import { takeSnapshot } from "./snapshot.js";

/** The jobs of one call: they share a limit on workers, and are cancelled together. */
export class Batch {
  /** Whether the latest solve was so short that the wait for the next request would be a real share of the time. */
  quick = false;
  /** Buffers of finished jobs. A fresh one costs more in page faults than filling it does. */
  private readonly spareBuffers: ArrayBuffer[] = [];

  constructor(
    readonly maxWorkers: number,
    private readonly warmKey?: number,
  ) {}

  /** Copies the problem at once, so the caller may change it while the request waits. */
  request(problem: Problem, options: SolveOptions, reportsProgress = false): Request {
    // The checks that read no array come first, so that an oversized problem is not copied.
    checkProblemFields(problem);
    checkOptions(problem, options);
    checkSize(problem, false);
    const snapshot = takeSnapshot({ problem, options }, (bytes) => this.allocate(bytes));
    return { snapshot, reportsProgress, warmKey: this.warmKey };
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
