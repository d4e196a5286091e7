import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { solve } from "hqot";
import { parseSolution, stringifyProblem } from "hqot/io";
import { Redis } from "ioredis";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openingWorkload, workload } from "../../bench/workloads.js";

const folder = mkdtempSync(join(tmpdir(), "hqot-cluster-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** A process whose output is gathered, and that ends with the test. */
function start(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const started = { child, stdout: "", stderr: "", exitCode: once(child, "close").then(([code]) => code) };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (started[stream] += text));
  onTestFinished(() => void child.kill("SIGKILL"));
  return started;
}

const startScript = (name, port, args) =>
  start(process.execPath, ["--import", "tsx", `examples/cluster/${name}.ts`, ...args], {
    REDIS_URL: `redis://127.0.0.1:${port}`,
  });

const until = (read) => expect.poll(read, { timeout: 60_000, interval: 10 });

async function listen(onConnection?) {
  const server = createServer(onConnection).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

async function freePort() {
  const placeholder = await listen();
  const { port } = placeholder.address();
  await once(placeholder.close(), "close");
  return port;
}

async function startRedis(port) {
  const redis = start("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--dir", folder]);
  await until(() => redis.stdout).toContain("Ready to accept connections");
  return redis;
}

function save(name, problem) {
  const file = join(folder, `${name}.json`);
  writeFileSync(file, stringifyProblem({ problem }));
  return file;
}

test("every result arrives exactly once, though a worker is killed in a job", async () => {
  const port = await freePort();
  await startRedis(port);
  const workers = [0, 1].map(() => startScript("worker", port, ["--jobs", "1", "--lease", "2"]));
  for (const worker of workers) await until(() => worker.stdout).toContain("ready");

  const problems = Array.from({ length: 20 }, (_, seed) => workload("town/varied/0.1/30x20", seed));
  const files = problems.map((problem, k) => save(`quick-${k}`, problem));
  // It runs until its time limit, which is longer than the lease: so it is still running at the kill, and needs renewal.
  const slow = save("slow", openingWorkload("town/varied/0.1/80x80", 200));
  const invalid = save("invalid", { supply: [1], demand: [2], cost: 1 });
  const out = join(folder, "out");
  const submitter = startScript("submit", port, ["--out", out, "--time-limit", "3", slow, invalid, ...files]);

  const holdsSlow = ({ stdout }) => stdout.includes(`started ${slow}`);
  await until(() => workers.some(holdsSlow)).toBe(true);
  const [victim, survivor] = holdsSlow(workers[0]) ? workers : workers.toReversed();
  victim.child.kill("SIGKILL");

  expect(await submitter.exitCode).toBe(1);
  expect(holdsSlow(survivor)).toBe(true);
  const lines = submitter.stdout
    .trim()
    .split("\n")
    .map((line) => line.split("\t").slice(0, 2));
  const expected = [[slow, "time-limit"], [invalid, "error"], ...files.map((file) => [file, "optimal"])];
  expect(lines.sort()).toEqual(expected.sort());
  expect(submitter.stdout).toMatch(/error\t.*balance/);
  expect(readdirSync(out)).toHaveLength(files.length + 1);
  problems.forEach((problem, k) => {
    const { solution } = parseSolution(readFileSync(join(out, `quick-${k}.solution.json`), "utf8"));
    expect(solution.plan).toEqual(solve(problem).plan);
  });

  survivor.child.kill("SIGTERM");
  expect(await survivor.exitCode).toBe(0);
});

test("jobs are submitted again if Redis restarts empty", async () => {
  const port = await freePort();
  const redis = await startRedis(port);
  const worker = startScript("worker", port, ["--jobs", "1"]);
  // A worker can take a job before all its connections are open, and gives up if Redis goes away by then.
  await until(() => worker.stdout).toContain("ready");
  // One is running at the restart, and one is waiting.
  const files = ["first", "second"].map((name) => save(name, openingWorkload("town/varied/0.1/80x80", 200)));
  const out = join(folder, "restarted");
  const submitter = startScript("submit", port, ["--out", out, "--time-limit", "1", ...files]);

  await until(() => worker.stdout).toContain("started");
  redis.child.kill("SIGKILL");
  await redis.exitCode;
  await startRedis(port);

  await until(() => submitter.child.exitCode).toBe(0);
  expect(submitter.stderr).toContain("Redis has lost");
  expect(submitter.stdout.trim().split("\n")).toHaveLength(2);
  expect(readdirSync(out).sort()).toEqual(["first.solution.json", "second.solution.json"]);
});

test("Redis keeps no problem or solution once the submitter has ended", async () => {
  const port = await freePort();
  await startRedis(port);
  startScript("worker", port, []);
  const problem = workload("town/varied/10/150x150");
  const files = [save("large", problem), save("unbalanced", { ...problem, demand: problem.demand.map(() => 1) })];
  expect(await startScript("submit", port, ["--out", join(folder, "kept"), ...files]).exitCode).toBe(1);

  const client = new Redis(port, "127.0.0.1");
  onTestFinished(() => client.disconnect());
  const sizes = await Promise.all((await client.keys("*")).map((key) => client.memory("USAGE", key, "SAMPLES", 0)));
  const solutionBytes = readFileSync(join(folder, "kept/large.solution.json")).length;
  expect(sizes.reduce((total, size) => total + size)).toBeLessThan(solutionBytes / 4);
});

test("both commands say so when Redis does not answer", async () => {
  const server = await listen((socket) => socket.destroy());
  onTestFinished(() => void server.close());
  const { port } = server.address();
  for (const script of [startScript("worker", port, []), startScript("submit", port, ["--out", folder, "a.json"])]) {
    expect(await script.exitCode).toBe(2);
    expect(script.stderr).toContain("REDIS_URL");
  }
});
