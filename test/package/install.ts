import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { inject } from "vitest";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    installedProject: string;
  }
}

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A user's project with the packed package in its node_modules. All tests of a run share it: only add to it. */
export function installedProject(): string {
  return inject("installedProject");
}

/** Returns stdout; a failure's message holds both streams. */
export async function run(command: string, args: string[], cwd: string): Promise<string> {
  // `npm run` describes this repository in the environment, and a nested npm would act on that.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== "npm_config_local_prefix"));
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export async function installInto(project: string, source: string): Promise<void> {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify({ name: "consumer", private: true, type: "module" }));
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", "--allow-git=root", source], project);
}

/** Packs a copy without its scripts, because `prepare` would rebuild dist/ under the tests that are running. */
async function pack(folder: string): Promise<string> {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const path of [...manifest.files, "LICENSE"]) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: undefined }));
  const [{ filename }] = JSON.parse(await run("npm", ["pack", "--json"], folder));
  return join(folder, filename);
}

/** The global setup of the projects that call `installedProject`. */
export default async function setup(project: TestProject): Promise<() => void> {
  const folder = mkdtempSync(join(tmpdir(), "hqot-install-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  try {
    await installInto(join(folder, "project"), await pack(join(folder, "package")));
  } catch (error) {
    remove();
    throw error;
  }
  project.provide("installedProject", join(folder, "project"));
  return remove;
}
