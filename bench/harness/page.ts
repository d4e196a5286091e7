import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import type { Figure } from "./results.js";

const PAGE = new URL("../../docs/performance.md", import.meta.url);

/** Puts `body` between the suite's markers, or in a new section at the end if the page has none. */
export function withSection(page: string, name: string, title: string, body: string): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const section = `${open}\n\n${body}\n\n${close}`;
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 && end < 0) return `${page}\n## ${title}\n\n${section}\n`;
  if (start < 0 || end < start) throw new Error(`The performance page needs ${open} and then ${close}.`);
  return page.slice(0, start) + section + page.slice(end + close.length);
}

export async function publish(name: string, title: string, markdown: string, figures: Figure[]): Promise<void> {
  // Formatted before the page is read, so that edits and other runs made meanwhile are kept.
  const body = await format(markdown, { filepath: fileURLToPath(PAGE) });
  writeFileSync(PAGE, withSection(readFileSync(PAGE, "utf8"), name, title, body.trim()));
  for (const { file, svg } of figures) writeFileSync(new URL(file, PAGE), svg);
}
