export function shorten(name: string, length: number): string {
  const letters = [...name.slice(0, 4 * length)];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : name;
}

/** Drops a last word that all the names share, such as "hospital". */
export function withoutSharedEnding(names: string[]): string[] {
  const start = names.length > 1 ? names[0].lastIndexOf(" ") : -1;
  const ending = names[0]?.slice(start);
  return start > 0 && names.every((name) => name.endsWith(ending))
    ? names.map((name) => name.slice(0, -ending.length))
    : names;
}
