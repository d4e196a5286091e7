import { I32 } from "../memory/views";
import { Candidates } from "../routes/candidates";
import { ShortageSearch } from "./shortage";

/** What is known of whether a plan exists. Most solves find one without asking, so the question is put lazily. */
@final
export class Feasibility {
  confirmed: bool = false;
  /** If there is no plan: non-zero for the rows and columns on the side of the cut that has supply left over. */
  cut: I32 = I32.none();

  get refuted(): bool {
    return this.cut.exists;
  }

  /** Returns whether a plan exists, and leaves one on the candidates if so. */
  check(candidates: Candidates): bool {
    const search = new ShortageSearch(candidates);
    if (search.findsShortage()) this.cut = search.level;
    else this.confirmed = !candidates.run.stopped;
    return this.confirmed;
  }
}
