import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** esbuild escapes strings, but leaves regular expressions and comments as they are. */
function escapeCode(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Editors show doc comments as Markdown, which turns these references back into their characters. */
function escapeDocComments(declarations: string): string {
  return declarations.replace(/\/\*\*[^]*?\*\//g, (comment) =>
    comment.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`),
  );
}

/** A page that declares no charset reads its scripts as Windows-1252, which agrees with UTF-8 only on ASCII. */
export function rewriteAsAscii(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!/\.[jt]s$/.test(name)) continue;
    const text = readFileSync(join(folder, name), "utf8");
    const ascii = escapeCode(name.endsWith(".d.ts") ? escapeDocComments(text) : text);
    if (ascii !== text) writeFileSync(join(folder, name), ascii);
  }
}
