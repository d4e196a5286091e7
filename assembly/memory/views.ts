// Typed views of arena memory. A view is a bare address: it has no length, and only the checked build checks its bounds.
import { allocate } from "./arena";
import { Bounds, CHECKED, OVERRUN } from "./checks";

@unmanaged
@final
export class F64 {
  [key: number]: f64;

  static allocate(count: i32): F64 {
    return changetype<F64>(allocate((<u64>count) << 3));
  }

  static filled(count: i32, value: f64): F64 {
    const array = F64.allocate(count);
    array.fill(count, value);
    return array;
  }

  /** Stands for an absent array. */
  @inline static none(): F64 {
    return changetype<F64>(0);
  }

  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }

  @inline address(index: i32): usize {
    if (CHECKED) this.check(index, 0, OVERRUN);
    return changetype<usize>(this) + ((<usize>index) << 3);
  }

  @inline private check(index: i32, count: i32, slack: u64 = 0): void {
    Bounds.check(changetype<usize>(this), 8, index, count, slack);
  }

  @inline @operator("[]") read(index: i32): f64 {
    if (CHECKED) this.check(index, 1);
    return load<f64>(this.address(index));
  }

  @inline @operator("[]=") write(index: i32, value: f64): void {
    if (CHECKED) this.check(index, 1);
    store<f64>(this.address(index), value);
  }

  /** Entries `index` and `index + 1`. */
  @inline pair(index: i32): v128 {
    if (CHECKED) this.check(index, 2, OVERRUN);
    return v128.load(this.address(index));
  }

  /** Entry `index` in both lanes. */
  @inline both(index: i32): v128 {
    if (CHECKED) this.check(index, 1);
    return v128.load64_splat(this.address(index));
  }

  /** Entry `index` beside a zero. */
  @inline single(index: i32): v128 {
    if (CHECKED) this.check(index, 1);
    return v128.load64_zero(this.address(index));
  }

  @inline setPair(index: i32, value: v128): void {
    if (CHECKED) this.check(index, 2);
    v128.store(this.address(index), value);
  }

  /** The address of an item, in an array of `size` entries an item. */
  @inline record(item: i32, size: i32): usize {
    if (CHECKED) this.check(item * size, size);
    return changetype<usize>(this) + <usize>item * ((<usize>size) << 3);
  }

  /** The entries at the first two `indices`. */
  @inline gather(indices: I32): v128 {
    if (CHECKED) this.check(indices.at(1), 1);
    return v128.load64_lane(this.address(indices.at(1)), this.single(indices.at(0)), 1);
  }

  /** In an array of two entries an item: adds to both of an item's. */
  @inline addToTwin(item: i32, terms: v128): void {
    if (CHECKED) this.check(2 * item, 2);
    const address = changetype<usize>(this) + ((<usize>item) << 4);
    v128.store(address, f64x2.add(v128.load(address), terms));
  }

  /** The view that starts at `index`. */
  @inline from(index: i32): F64 {
    if (CHECKED) this.check(index, 0);
    return changetype<F64>(this.address(index));
  }

  fill(count: i32, value: f64): void {
    for (let k = 0; k < count; k++) this[k] = value;
  }

  copyFrom(source: F64, count: i32): void {
    if (CHECKED) this.check(0, count);
    if (CHECKED) source.check(0, count);
    memory.copy(this.address(0), source.address(0), (<usize>count) << 3);
  }

  /** A new array of `room` entries that starts with this one's first `count`. */
  resized(count: i32, room: i32): F64 {
    const array = F64.allocate(room);
    array.copyFrom(this, count);
    return array;
  }

  /** A new array of the entries at `indices`; absent if this one is. */
  pick(indices: I32, count: i32): F64 {
    if (!this.exists) return this;
    const array = F64.allocate(count);
    for (let k = 0; k < count; k++) array[k] = this[indices[k]];
    return array;
  }
}

@unmanaged
@final
export class I32 {
  [key: number]: i32;

  static allocate(count: i32): I32 {
    return changetype<I32>(allocate((<u64>count) << 2));
  }

  static filled(count: i32, value: i32): I32 {
    const array = I32.allocate(count);
    array.fill(count, value);
    return array;
  }

  /** 0, 1, …, count − 1. */
  static range(count: i32): I32 {
    const array = I32.allocate(count);
    for (let k = 0; k < count; k++) array[k] = k;
    return array;
  }

  @inline static none(): I32 {
    return changetype<I32>(0);
  }

  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }

  @inline address(index: i32): usize {
    if (CHECKED) this.check(index, 0, OVERRUN);
    return changetype<usize>(this) + ((<usize>index) << 2);
  }

  @inline private check(index: i32, count: i32, slack: u64 = 0): void {
    Bounds.check(changetype<usize>(this), 4, index, count, slack);
  }

  @inline @operator("[]") read(index: i32): i32 {
    if (CHECKED) this.check(index, 1);
    return load<i32>(this.address(index));
  }

  @inline @operator("[]=") write(index: i32, value: i32): void {
    if (CHECKED) this.check(index, 1);
    store<i32>(this.address(index), value);
  }

  /** Entry 0 or 1, whose offset costs no instruction. */
  @inline at(index: i32): i32 {
    if (CHECKED) this.check(index, 1);
    return index ? load<i32>(changetype<usize>(this), 4) : load<i32>(changetype<usize>(this));
  }

  @inline from(index: i32): I32 {
    if (CHECKED) this.check(index, 0);
    return changetype<I32>(this.address(index));
  }

  fill(count: i32, value: i32): void {
    for (let k = 0; k < count; k++) this[k] = value;
  }

  copyFrom(source: I32, count: i32): void {
    if (CHECKED) this.check(0, count);
    if (CHECKED) source.check(0, count);
    memory.copy(this.address(0), source.address(0), (<usize>count) << 2);
  }

  resized(count: i32, room: i32): I32 {
    const array = I32.allocate(room);
    array.copyFrom(this, count);
    return array;
  }
}
