// A bump allocator for arrays. AssemblyScript's own refuses blocks over 1 GiB and cannot rewind to a mark.
import { outOfMemory } from "../host";
import {
  BLOCK_BYTES,
  CHECKED,
  checkObjectHeap,
  noteAllocated,
  noteFreed,
  OBJECTS_END,
  OVERRUN,
  SHADOW_END,
} from "./checks";

const ARENA_START: usize = CHECKED ? SHADOW_END : OBJECTS_END;
const PAGE_BITS: u64 = 16;
const MAX_PAGES: u64 = 65535;
/** The checked build reuses no freed memory until the arena is this large, so that a stale view finds no new array. */
const QUARANTINE_BYTES: usize = 1 << 25;

let top: usize = ARENA_START;

/** Forgets every array and object. */
export function resetMemory(): void {
  if (CHECKED && top > ARENA_START) noteFreed(ARENA_START, top);
  heap.reset();
  top = ARENA_START;
}

/** Returns 16-byte-aligned memory with arbitrary contents. */
export function allocate(bytes: u64): usize {
  const start = top;
  const end = <u64>start + (CHECKED ? (bytes + BLOCK_BYTES) & ~(BLOCK_BYTES - 1) : (bytes + 15) & ~(<u64>15));
  const pages = ((end + OVERRUN) >> PAGE_BITS) + 1;
  const present = <u64>memory.size();
  if (pages > present) {
    // Growing is slow and untouched pages are free, so take a quarter more than is needed.
    const generous = min(MAX_PAGES, pages + (pages >> 2));
    if (pages > MAX_PAGES) outOfMemory();
    if (memory.grow(<i32>(generous - present)) < 0 && memory.grow(<i32>(pages - present)) < 0) outOfMemory();
  }
  if (CHECKED) {
    checkObjectHeap();
    noteAllocated(start, <usize>bytes);
  }
  top = <usize>end;
  return start;
}

export function freeBytes(): f64 {
  return <f64>(MAX_PAGES << PAGE_BITS) - <f64>top;
}

export function mark(): usize {
  return top;
}

/** Frees all arrays allocated since `mark`, those of any list that grew since then included. */
export function rewind(position: usize): void {
  if (CHECKED) {
    noteFreed(position, top);
    if (top - ARENA_START < QUARANTINE_BYTES) return;
  }
  top = position;
}
