import { F64, I32 } from "../../memory/views";
import { Node } from "../frontier";

export enum Decision {
  Undecided,
  Open,
  Closed,
}

/** One branch of the tree of places. The groups' prices and the places' decisions follow it in memory. */
@unmanaged
@final
export class PlaceNode extends Node {
  /** With every place decided: the work that the next search of its routes may take. */
  workLimit!: f64;
  /** The branching that made the node: how far it moved the place's share, and the place, or −1. */
  moved!: f64;
  branched!: i32;
  groups!: i32;

  static bytes(groups: i32, places: i32): usize {
    return offsetof<PlaceNode>() + <usize>groups * sizeof<f64>() + <usize>places * sizeof<i32>();
  }

  @inline get prices(): F64 {
    return changetype<F64>(changetype<usize>(this) + offsetof<PlaceNode>());
  }

  @inline get decisions(): I32 {
    return changetype<I32>(this.prices.address(0) + <usize>this.groups * sizeof<f64>());
  }
}
