import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { solve, toDense } from "hqot";
import { parseProblem } from "hqot/io";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { workload } from "../../bench/workloads.js";
import { installedProject, ROOT } from "../package/install.js";
import { EXAMPLE, EXAMPLE_OBJECTIVE, SLOWLY } from "../parallel/fixtures.js";
import { launchChromium } from "./chromium.js";
import { serveFolder } from "./server.js";

const dist = join(installedProject(), "node_modules/hqot/dist");
const [workloads] = buildSync({
  entryPoints: [join(ROOT, "bench/workloads.ts")],
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;

let browser;
const opened = [];
beforeAll(async () => void (browser = await launchChromium()));
afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));
afterAll(() => browser.close());

/** A page whose one module script puts the bundle's exports in `hqot`. */
async function openPage({ policy, bundleUrl = "./hqot.browser.js", before } = {}) {
  const files = {
    "/index.html": `<!doctype html><script type="module" src="main.js"></script>`,
    "/main.js": `import * as hqot from "${bundleUrl}"; import { workload } from "./workloads.js";
      Object.assign(window, { hqot, workload, EXAMPLE: ${JSON.stringify(EXAMPLE)} });
      // Called from the page's own task: code that the test injects is exempt from the policy.
      window.attempt = (name) => new Promise((resolve) => setTimeout(resolve))
        .then(() => name === "solveMany" ? hqot.solveMany([EXAMPLE]).next().then(({ value }) => value) : hqot[name](EXAMPLE))
        .then(({ status, error }) => error?.message ?? status, ({ message }) => message);`,
    "/workloads.js": workloads.text,
  };
  const server = await serveFolder(dist, { files, headers: policy && { "Content-Security-Policy": policy } });
  const page = await browser.newPage();
  opened.push(page, server);
  if (before) await page.addInitScript(before);
  await page.goto(server.url);
  return page;
}

const attempts = (page) => page.evaluate(() => Promise.all(["solve", "solveAsync", "solveMany"].map(attempt)));

test("the paper's examples give Node's plans, on the page and in workers", async () => {
  const problems = ["3.3", "3.4", "3.6", "4.1", "4.2", "4.3", "4.4"].map(
    (name) => parseProblem(readFileSync(join(ROOT, `examples/paper/example-${name}.json`), "utf8")).problem,
  );
  const page = await openPage();
  const plans = await page.evaluate(async (problems) => {
    const swept = await Array.fromAsync(hqot.solveMany(problems, { warmStart: false }));
    const ways = [
      problems.map((problem) => hqot.solve(problem)),
      await Promise.all(problems.map((problem) => hqot.solveAsync(problem))),
      swept,
    ];
    return ways.map((solutions) => solutions.map(({ status, plan }) => status === "optimal" && hqot.toDense(plan)));
  }, problems);
  const closeTo = (plan) => plan.map((row) => row.map((flow) => expect.closeTo(flow, 6)));
  expect(plans).toEqual(Array(3).fill(problems.map((problem) => closeTo(toDense(solve(problem).plan)))));
  expect(plans[0][0]).toEqual(
    closeTo([
      [7, 13],
      [5, 15],
    ]),
  );
});

test("a large solve runs in a worker, without cross-origin isolation, while the page stays alive", async () => {
  const name = "town/varied/0.1/2000x2000";
  const page = await openPage();
  const { objective, ...seen } = await page.evaluate(async (name) => {
    const problem = window.workload(name);
    let [reported, ticked] = [false, false];
    const call = hqot.solveAsync(problem, { onProgress: () => (reported = true) });
    setTimeout(() => (ticked = true));
    const { status, objective } = await call;
    return { status, objective, reported, ticked, costs: problem.cost.length, crossOriginIsolated };
  }, name);
  expect(seen).toEqual({ status: "optimal", reported: true, ticked: true, costs: 4e6, crossOriginIsolated: false });
  expect(objective / solve(workload(name)).objective).toBeCloseTo(1, 8);
});

test("abort rejects before the next task, ends the worker, and the next call works", async () => {
  const page = await openPage();
  const closed = page.waitForEvent("worker").then((worker) => worker.waitForEvent("close"));
  const [name, objective] = await page.evaluate(async (slowly) => {
    const controller = new AbortController();
    let call;
    await new Promise(
      (onProgress) =>
        (call = hqot.solveAsync(window.workload("town/same/0.0001/600x600"), {
          ...slowly,
          signal: controller.signal,
          onProgress,
        })),
    );
    controller.abort();
    const name = await Promise.race([call.catch(({ name }) => name), new Promise((resolve) => setTimeout(resolve))]);
    return [name, (await hqot.solveAsync(window.EXAMPLE)).objective];
  }, SLOWLY);
  expect(name).toBe("AbortError");
  expect(objective).toBeCloseTo(EXAMPLE_OBJECTIVE, 5);
  await closed;
});

test("errors keep their type", async () => {
  const page = await openPage();
  const kept = await page.evaluate(() =>
    hqot.solveAsync({ ...window.EXAMPLE, supply: [1] }).catch((error) => error instanceof hqot.InvalidProblemError),
  );
  expect(kept).toBe(true);
});

test("a worker that fails in a solve rejects, and is replaced", async () => {
  const page = await openPage();
  const [worker] = await Promise.all([page.waitForEvent("worker"), page.evaluate(() => attempt("solveAsync"))]);
  await worker.evaluate(() => {
    self.onmessage = () => {
      throw new Error("broken");
    };
  });
  expect(await page.evaluate(() => attempt("solveAsync"))).toMatch(/worker crashed.*broken/);
  expect(await page.evaluate(() => attempt("solveAsync"))).toBe("optimal");
});

test("the bundle may come from another origin", async () => {
  const host = await serveFolder(dist, { headers: { "Access-Control-Allow-Origin": "*" } });
  opened.push(host);
  expect(await attempts(await openPage({ bundleUrl: `${host.url}hqot.browser.js` }))).toEqual(Array(3).fill("optimal"));
});

describe("the error says what to do", () => {
  test("when the policy blocks WebAssembly", async () => {
    const page = await openPage({ policy: "default-src 'self'; worker-src blob:" });
    expect(await attempts(page)).toEqual(Array(3).fill(expect.stringContaining("wasm-unsafe-eval")));
  });

  test("when the policy blocks workers", async () => {
    const page = await openPage({ policy: "default-src 'self' 'wasm-unsafe-eval'" });
    expect(await attempts(page)).toEqual(["optimal", ...Array(2).fill(expect.stringContaining("worker-src blob:"))]);
  });

  test("and doing so is enough", async () => {
    const page = await openPage({
      policy: "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:",
    });
    expect(await attempts(page)).toEqual(Array(3).fill("optimal"));
  });

  test("when SIMD is missing", async () => {
    // Chromium cannot switch SIMD off, so this mimics an older engine.
    const page = await openPage({
      before: () => {
        WebAssembly.validate = () => false;
        WebAssembly.Module = function () {
          throw new WebAssembly.CompileError("WebAssembly.Module(): invalid value type 's128' @+21");
        };
      },
    });
    expect(await page.evaluate(() => attempt("solve"))).toMatch(/SIMD.*(Chrome|Safari)/s);
  });
});
