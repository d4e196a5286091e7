import { isAscii } from "node:buffer";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { EXAMPLE, EXAMPLE_OBJECTIVE } from "../parallel/fixtures.js";
import { installedProject, installInto, ROOT, run } from "./install.js";

const CONSUMER = `
import { solve, solveAsync, solveMany, InvalidProblemError, type Solution } from "hqot";
import { parseProblem } from "hqot/io";

async function main(): Promise<void> {
  const { problem } = parseProblem('${JSON.stringify(EXAMPLE)}');
  const solutions: Solution[] = [solve(problem), await solveAsync(problem)];
  for await (const result of solveMany([problem])) if (result.status !== "error") solutions.push(result);
  const objectives = solutions.map((solution) => solution.status === "optimal" && Math.round(solution.objective));
  // @ts-expect-error The types are real: they know that demand is missing.
  const error = await solveAsync({ supply: [1] }).catch((error: unknown) => error);
  console.log(JSON.stringify([...objectives, error instanceof InvalidProblemError]));
}
void main();
`;

const scratch = mkdtempSync(join(tmpdir(), "hqot-consumer-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const tool = (path) => join(ROOT, "node_modules", path);

async function expectSolves(args, folder) {
  expect(JSON.parse(await run(process.execPath, args, folder))).toEqual([...Array(3).fill(EXAMPLE_OBJECTIVE), true]);
}

async function expectCompilesAndSolves(project, module = "nodenext") {
  writeFileSync(join(project, `${module}.ts`), CONSUMER);
  await run(
    process.execPath,
    [tool("typescript/bin/tsc"), "--strict", "--target", "es2022", "--module", module, `${module}.ts`],
    project,
  );
  await expectSolves([`${module}.js`], project);
}

test.each(["nodenext", "preserve"])("the packed package solves, with types that resolve under module %s", (module) =>
  expectCompilesAndSolves(installedProject(), module),
);

test("the packed package solves when tsx loads it as CommonJS", async () => {
  const folder = join(installedProject(), "commonjs");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "main.ts"), CONSUMER);
  await expectSolves([tool("tsx/dist/cli.mjs"), "main.ts"], folder);
});

test("the packed package solves when bundled and minified into one file", async () => {
  const stdin = { contents: CONSUMER, loader: "ts", resolveDir: installedProject() };
  await build({
    stdin,
    outfile: join(scratch, "app.cjs"),
    bundle: true,
    minify: true,
    keepNames: true,
    platform: "node",
    target: "es2020",
  });
  await expectSolves(["app.cjs"], scratch);
});

test("the packed package solves when CommonJS imports it", async () => {
  const code = `import("hqot").then(({ solve }) => console.log(solve(${JSON.stringify(EXAMPLE)}).status))`;
  expect(await run(process.execPath, ["--input-type=commonjs", "--eval", code], installedProject())).toBe("optimal\n");
});

test("every built file is ASCII, so no charset can change it", () => {
  const dist = join(installedProject(), "node_modules/hqot/dist");
  const files = readdirSync(dist, { recursive: true }).filter((file) => /\.[jt]s$/.test(file));
  expect(files).toContain("index.js");
  expect(files.filter((file) => !isAscii(readFileSync(join(dist, file))))).toEqual([]);
});

test("an app that imports solve and solveAsync bundles to at most 100 kB gzipped, WebAssembly included", async () => {
  const stdin = { contents: 'export { solve, solveAsync } from "hqot";', resolveDir: installedProject() };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  expect(outputFiles[0].text.match(/wasm:[^"'`]{1000}/g)).toHaveLength(1);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(100_000);
});

test("the package installed from a git URL builds itself and solves", { timeout: 600_000 }, async () => {
  // A repository of the working tree, so that changes not yet committed are tested too.
  const repository = join(scratch, "repository");
  const isSource = (path) => ![".git", "node_modules", "dist"].includes(basename(path));
  cpSync(ROOT, repository, { recursive: true, filter: isSource });
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"].flatMap((setting) => [
    "-c",
    setting,
  ]);
  for (const command of [["init"], ["add", "."], ["commit", "-m", "test"]])
    await run("git", [...settings, ...command], repository);

  const project = join(scratch, "project");
  await installInto(project, `git+${pathToFileURL(repository)}`);
  await expectCompilesAndSolves(project);
});
