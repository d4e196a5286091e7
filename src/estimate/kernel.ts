import { refuse } from "../problem/faults.js";
import { instantiator } from "../wasm/embedded.js";
import type { Address } from "../wasm/kernel.js";
import { PACKED_WASM } from "./binary.generated.js";

/** The exports of assembly/estimate/index.ts. */
export interface Kernel {
  memory: WebAssembly.Memory;
  open(rows: number, columns: number, routes: number, costCount: number, count: number): void;
  allocateDoubles(count: number): Address;

  fillMatrix(): void;
  fillList(from: Address, to: Address): number;
  routeEnds(places: boolean): Address;
  storeFeature(feature: number, field: Address): number;
  storeInverseMasses(masses: Address): void;
  featureAt(feature: number, route: number): number;
  weigh(weights: Address): void;
  weighed(congestion: boolean): Address;
  toUserOrder(values: Address, field: Address): void;
  leastCongested(weights: Address, reference: Address, unsigned: boolean): number;
  moments(flows: Address, sampled: boolean, result: Address): void;

  makeFlows(): Address;
  masses(flows: Address, places: boolean): Address;
  cycles(flows: Address): number;
  observeField(field: Address, whole: boolean): number;
  addPlan(from: Address, to: Address, flow: Address, count: number, whole: boolean, flowOf: Address): number;
  observedField(): Address;
  observedFlows(): Address;
  collect(flows: Address, flowOf: Address): void;
  readPlan(flows: Address, from: Address, to: Address, flow: Address, count: number): void;
  listUsable(people: number, usable: Address): void;
  listEither(fitted: Address, either: Address): void;
  compare(fitted: Address, totals: Address): void;

  loadEffects(flows: Address, first: number, end: number): void;
  respond(level: number, linked: boolean): void;
  absorb(rough: boolean): void;
  addMassEffects(): void;
  productsByResponse(matrix: Address): void;
  productsByFlow(matrix: Address): void;
  productsBySquaredError(matrix: Address): void;
  drawSample(seed: number, draw: number, keepSizes: boolean, sample: Address, change: Address): void;
}

const instantiate = instantiator<Kernel>(PACKED_WASM);

export function refuseSize(): never {
  refuse("The flows are too large to fit in WebAssembly's 4 GiB of memory; list fewer routes, or use fewer features.");
}

/** A fresh instance, and its memory. Growth empties a view, so none is kept across a call to the kernel. */
export class Memory {
  readonly kernel = instantiate({ outOfMemory: refuseSize, timeIsUp: () => false });
  private readonly buffers = new Map<string, { address: Address; room: number }>();

  doubles(address: Address, count: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address >>> 0, count);
  }

  integers(address: Address, count: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address >>> 0, count);
  }

  /** Room for `count` numbers, which the next call with the same name reuses. */
  buffer(name: string, count: number): Address {
    let buffer = this.buffers.get(name);
    if (!buffer || buffer.room < count) {
      const room = Math.max(count, 2 * (buffer?.room ?? 0));
      this.buffers.set(name, (buffer = { address: this.kernel.allocateDoubles(room), room }));
    }
    return buffer.address;
  }

  write(name: string, values: ArrayLike<number>): Address {
    const address = this.buffer(name, values.length);
    this.doubles(address, values.length).set(values);
    return address;
  }

  /** The `count` numbers that `fill` writes at the address that it is given. */
  read(count: number, fill: (address: Address) => void): Float64Array {
    const address = this.buffer("field", count);
    fill(address);
    return this.doubles(address, count).slice();
  }
}
