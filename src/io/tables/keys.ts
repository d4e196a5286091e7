// Which of a list's columns another table refers to.
import { quote } from "../errors.js";
import { Heading } from "./headings.js";
import { Key, numbered, type Side } from "./side.js";
import type { Cell, Context, Table } from "./table.js";

export interface Match {
  side: Side;
  key: Key;
  /** The share of the cells that refer to a member, from 0 to 1. */
  fit: number;
  /** Another column of IDs that fits as well, but means other members. */
  rival?: Key;
}

/** Such a code matches by chance. */
export const SMALL_NUMBER = /^\d{1,3}$/;

/** Row numbers as people, pandas and R write them. */
export function positionKeys({ count }: Side): Key[] {
  const styles = [numbered(count, 1), numbered(count, 0), numbered(count, 1, "V"), numbered(count, 1, "X")];
  return styles.map((values) => new Key(values, "", "position"));
}

/** R puts an X before a heading that starts with a digit, and points in place of spaces and signs. */
export function asRenamedByR({ values, heading, kind }: Key): Key {
  const rename = (value: string): string => value.replace(/[^\p{L}\p{N}._]/gu, ".").replace(/^(?=\d)/, "X");
  return new Key(values.map(rename), heading, kind);
}

/** @param cells The different values of a column, which is headed `heading`. */
export function matchColumn(side: Side, cells: readonly Cell[], heading?: Cell): Match {
  const [names] = side.keys;
  const words = new Heading(heading).words.map((word) => (word === "oid" ? "objectid" : word));
  const isNamed = (key: Key): boolean => key.heading !== "" && words.includes(key.heading.toLowerCase());
  const fitOf = (key: Key): number => cells.filter((cell) => key.find(cell) >= 0).length / (cells.length || 1);
  const [best, ...others] = [names, ...side.ids]
    .map((key) => ({ key, fit: fitOf(key) }))
    .sort(
      (a, b) => b.fit - a.fit || Number(b.key === names) - Number(a.key === names) || +isNamed(b.key) - +isNamed(a.key),
    );

  if (!best.fit) {
    const isTelling = (key: Key): boolean => isNamed(key) || cells.every((cell) => !SMALL_NUMBER.test(String(cell)));
    const key = side.codes.find((key) => isTelling(key) && fitOf(key) > 0.5);
    if (key) return { side: side.foundBy(key), key, fit: fitOf(key) };
  }
  if (cells.length === side.count && (side.names ? !best.fit : best.fit < 1)) {
    const key = positionKeys(side).find((key) => key.hits(cells) === side.count);
    if (key) return { side: side.foundBy(key), key, fit: 1 };
  }
  const { key, fit } = best;
  const differs = (other: Key): boolean =>
    cells.some((cell) => key.find(cell) >= 0 && ![-1, key.find(cell)].includes(other.find(cell)));
  const rival = others.find((other) => fit > 0 && other.fit === fit && differs(other.key))?.key;
  // A column may mix names and IDs, where a name cannot be taken for an ID.
  const second = key === names ? side.ids[0] : names;
  if (!second || names.isNumeric) return { side: key === names ? side : side.foundBy(key), key, fit, rival };
  const mixed = side.foundBy(key, second);
  return { side: mixed, key, rival, fit: cells.filter((cell) => mixed.find(cell) >= 0).length / (cells.length || 1) };
}

/** States the guesses behind a match. */
export function noteMatch(table: Table, { side, key, rival }: Omit<Match, "fit">, { notes }: Context): void {
  const members = `the ${side.noun}s of ${side.source}`;
  if (key.kind === "position") {
    const first = `${quote(key.values[0])} is the first`;
    notes.push(`${table.label} was matched to ${members} by position (${first}), as that list has no such IDs.`);
  } else if (rival) {
    notes.push(
      `${table.label} was matched to ${members} by ${quote(key.heading)}, though ${quote(rival.heading)} fits too. If that is wrong, delete the column ${quote(key.heading)}.`,
    );
  }
}
