// Names in a route table that are in no list. They were deleted from it, or they are misspelt.
import { quoteSome } from "../errors.js";
import { cleanName, type Side, withoutAccents } from "./side.js";
import type { Cell, Context, Table } from "./table.js";

/** More than this many, and the table belongs to other lists. */
const MAX_STRANGERS = 100_000;

export function noteDeleted(table: Table, side: Side, names: Cell[], { notes }: Context): void {
  if (!names.length) return;
  notes.push(
    `${table.label}: routes of ${quoteSome(names)} were skipped: not among the ${side.noun}s of ${side.source}.`,
  );
}

/** Whether two names differ by a slip of the hand or an added word. Numbers are copied, not spelt. */
function areAlike(a: string, b: string): boolean {
  if (/^[\d.]+$/.test(a) || a.replace(/\d/g, "") === b.replace(/\d/g, "")) return false;
  if (a.includes(b) || b.includes(a)) return true;
  let start = 0;
  let end = 0;
  while (start < a.length && a[start] === b[start]) start++;
  while (start + end < Math.min(a.length, b.length) && a.at(-1 - end) === b.at(-1 - end)) end++;
  return Math.max(a.length, b.length) - start - end <= 2;
}

/** One end of a long table. */
export class Strangers {
  private readonly found = new Map<string, { row: number; partners: Set<number> }>();

  constructor(
    private readonly table: Table,
    private readonly side: Side,
    private readonly column: number,
  ) {}

  /** @param partner The route's other end, or -1 if that is a stranger too. */
  add(cell: Cell | undefined, row: number, partner: number): void {
    const name = cleanName(cell);
    if (!name || this.found.size > MAX_STRANGERS) throw this.side.unmatched(this.table, row, this.column, cell);
    const stranger = this.found.get(name) ?? { row, partners: new Set<number>() };
    if (partner >= 0) stranger.partners.add(partner);
    this.found.set(name, stranger);
  }

  /**
   * Throws for a stranger that could be a misspelt member. It cannot be one with which it shares a partner, as that
   * route would then be listed twice.
   * @param routes Each route between members, as this end and its partner.
   */
  settle(routes: () => Iterable<[member: number, partner: number]>, context: Context): void {
    const { table, side, column, found } = this;
    if (!found.size) return;
    const membersOf = new Map<number, number[]>();
    const counts = new Int32Array(side.count);
    for (const [member, partner] of routes()) {
      counts[member]++;
      const members = membersOf.get(partner);
      if (members) members.push(member);
      else membersOf.set(partner, [member]);
    }
    const spellings = side.keys[0].values.map(withoutAccents);
    const isEveryoneListed = !counts.includes(0);
    const isComplete = counts.every((count) => count === membersOf.size);
    for (const [name, { row, partners }] of found) {
      if (!isEveryoneListed) throw side.unmatched(table, row, column, name);
      const cleared = new Set<number>();
      for (const partner of partners) {
        for (const member of membersOf.get(partner) ?? []) cleared.add(member);
        if (cleared.size === side.count) break;
      }
      if (cleared.size === side.count || (!partners.size && isComplete)) continue;
      const spelling = withoutAccents(name);
      const couldBe = (other: string, member: number): boolean =>
        !cleared.has(member) &&
        (partners.size <= 1 || counts[member] + partners.size === membersOf.size || areAlike(spelling, other));
      if (spellings.some(couldBe)) throw side.unmatched(table, row, column, name);
    }
    noteDeleted(table, side, [...found.keys()], context);
  }
}
