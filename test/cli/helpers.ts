import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const SCHOOLS = resolve("examples/paper/example-4.4.json");

/** A temp folder, removed after the file's tests, and a way to run the command in it. */
export function workspace(command = resolve("dist/cli.js")) {
  const folder = mkdtempSync(join(tmpdir(), "hqot-cli-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const runWithInput = (input, ...args) =>
    new Promise((done) => {
      const child = execFile(command, args, { cwd: folder }, (_, stdout, stderr) =>
        done({ code: child.exitCode, stdout, stderr }),
      );
      child.stdin.end(input);
    });
  return {
    folder,
    runWithInput,
    hqot: (...args) => runWithInput(undefined, ...args),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    write(name, content) {
      writeFileSync(
        join(folder, name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
      return name;
    },
  };
}
