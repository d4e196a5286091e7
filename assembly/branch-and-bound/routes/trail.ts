import { allocate } from "../../memory/arena";
import { Route } from "./route";

/** The head of a route, in whole vectors. */
const CHANGING_BYTES: usize = (offsetof<Route>("cost") + 15) & ~15;
/** An entry is the head and then the route's address, which takes the room of a double to keep entries aligned. */
const ENTRY_BYTES: usize = CHANGING_BYTES + sizeof<f64>();

/** Takes the search back to a checkpoint. It copies one block of state whole, and each route before it changes. */
@final
export class Trail {
  size: usize = 0;
  private room: usize = 0;
  private bytes: usize = 0;
  private epoch: i32 = 0;

  constructor(
    private block: usize,
    private blockBytes: usize,
  ) {}

  checkpoint(): usize {
    const position = this.size;
    memory.copy(this.extend(this.blockBytes), this.block, this.blockBytes);
    this.epoch++;
    return position;
  }

  save(route: Route): void {
    if (route.epoch == this.epoch || this.size == 0) return;
    const entry = this.extend(ENTRY_BYTES);
    copyHead(entry, changetype<usize>(route));
    store<Route>(entry, route, CHANGING_BYTES);
    route.epoch = this.epoch;
  }

  undo(position: usize): void {
    const first = this.bytes + position + this.blockBytes;
    for (let entry = this.bytes + this.size; entry > first;) {
      entry -= ENTRY_BYTES;
      copyHead(load<usize>(entry, CHANGING_BYTES), entry);
    }
    memory.copy(this.block, this.bytes + position, this.blockBytes);
    this.size = position;
    this.epoch++;
  }

  private extend(extra: usize): usize {
    const size = this.size;
    this.size += extra;
    if (this.size > this.room) {
      this.room = 2 * this.size;
      const bytes = allocate(this.room);
      memory.copy(bytes, this.bytes, size);
      this.bytes = bytes;
    }
    return this.bytes + size;
  }
}

/** `memory.copy` is a call into the engine, which costs more than these few bytes. */
function copyHead(target: usize, source: usize): void {
  for (let offset: usize = 0; offset < CHANGING_BYTES; offset += 16) {
    v128.store(target + offset, v128.load(source + offset));
  }
}
