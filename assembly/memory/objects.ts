// Frees objects made with `new`, as the arena's `mark` and `rewind` free arrays.

export function markObjects(): usize {
  const position = heap.alloc(0);
  heap.free(position);
  return position;
}

/** Frees all objects made since `markObjects`. */
export function rewindObjects(position: usize): void {
  // The runtime can only forget everything, so one block is then allocated over the objects that stay.
  heap.reset();
  const start = markObjects();
  if (position > start) heap.alloc(position - start - BLOCK_HEADER);
}

/** The runtime keeps each block's size before it. */
const BLOCK_HEADER = sizeof<usize>();
