import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";

const markdownIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

const RUNNERS = {
  js: (code) => [process.execPath, ["--input-type=module", "--eval", code]],
  sh: (code) => ["bash", ["-euo", "pipefail", "-c", code]],
};

const anchorsOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe.each(["README.md", ...markdownIn("docs"), ...markdownIn("examples")])("%s", (page) => {
  const text = readFileSync(page, "utf8");

  for (const { 1: language, 2: code, index } of text.matchAll(/^```(js|sh)\n(.*?)^```$/gms)) {
    test(`the snippet at line ${text.slice(0, index).split("\n").length} runs`, async () => {
      await expect(promisify(execFile)(...RUNNERS[language](code))).resolves.toBeDefined();
    });
  }

  test("its links lead somewhere", () => {
    const prose = text.replace(/^```.*?^```$/gms, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
