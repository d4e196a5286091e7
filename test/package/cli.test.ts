import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../cli/helpers.js";
import { installedProject } from "./install.js";

const installed = join(installedProject(), "node_modules");
const command = join(installed, ".bin/hqot");
const example = (name) => join(installed, "hqot/examples", name);
const { hqot, read, write, folder } = workspace(command);

const ROLES = ["supply", "demand", "cost", "congestion"];
const sample = (role) => readFileSync(example(`paper/example-4.4/${role}.csv`), "utf8");
const objective = async (...args) => JSON.parse((await hqot("solve", "--json", ...args)).stdout).objective;
const withTables = (resave) =>
  ROLES.flatMap((role) => [`--${role}`, write(`${role[0]}${role.length}.csv`, resave(sample(role)))]);
const OPTIMUM = 9559.553993;

test("the installed command solves, saves, verifies and compares", async () => {
  const peru = example("peru/problem.json");
  expect((await hqot("solve", peru, "--out", "peru.json", "--out", "peru.csv")).code).toBe(0);
  expect(read("peru.csv")).toContain("Lima,Lima hospital,");
  expect((await hqot("verify", peru, "peru.json")).stdout).toContain("prove it optimal");
  expect((await hqot("compare", example("paper/example-4.3.json"))).stdout).toContain("entropic");
});

test("the version and the schema come with the package", async () => {
  const load = createRequire(join(installedProject(), "package.json"));
  expect((await hqot("--version")).stdout).toBe(`${load("hqot/package.json").version}\n`);
  expect(load("hqot/problem.schema.json").required).toEqual(["supply", "demand"]);
});

test.each(["json", "xlsx"])("the shipped %s sample gives the paper's answer", async (extension) => {
  expect(await objective(example(`paper/example-4.4.${extension}`))).toBeCloseTo(OPTIMUM, 4);
});

test.each(
  Object.entries({
    "as shipped": (text) => text,
    "as Excel's Unicode text": (text) =>
      Buffer.from(`\uFEFF${text.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le"),
    "by a Spanish Excel": (text) =>
      Buffer.from(
        `Matrícula\r\n\r\n${text.replaceAll(",", ";").replace(/\d+/g, "$&,00").replaceAll("Top", "Tóp")}`,
        "latin1",
      ),
    "in capitals with stray spaces": (text) => `\uFEFF${text.toUpperCase().replaceAll(",", " , ")}\n,,\n`,
  }),
)("the sample tables saved %s give the same answer", async (_, resave) => {
  expect(await objective(...withTables(resave))).toBeCloseTo(OPTIMUM, 4);
});

test("a total row stops the command with its place and the remedy", async () => {
  const args = withTables((text) => (text.startsWith("group") ? `${text}Total,120\n` : text));
  const stderr = expect.stringMatching(/row 5, column A: "Total" looks like a total.*--skip-totals/s);
  expect(await hqot("solve", ...args)).toMatchObject({ code: 2, stderr });
  expect(await objective(...args, "--skip-totals")).toBeCloseTo(OPTIMUM, 4);
});

test("SIGTERM ends a long solve and leaves the output file as it was", async () => {
  const size = 60;
  const costs = (scale) => Array.from({ length: size * size }, (_, k) => scale * (2 + Math.sin(k * k)));
  const masses = Array.from({ length: size }, (_, k) => 20 + ((k * k) % 31));
  write("hard.json", {
    supply: masses,
    demand: masses.map((mass) => mass + 0.5),
    cost: costs(1),
    openingCost: costs(200),
    congestion: 1,
    balance: "demand-at-most",
  });
  write("kept.csv", "earlier plan");
  // The title row draws a note, which shows that the files are read and the solve is next.
  const args = [
    "solve",
    "hard.json",
    "--fixed-cost",
    write("bare.csv", `Title\n${`${masses.join()}\n`.repeat(size)}`),
    "--out",
    "kept.csv",
  ];
  const before = readdirSync(folder);
  const child = spawn(command, [...args, "--time-limit", "60"], { cwd: folder });
  await once(child.stderr, "data");
  setTimeout(() => child.kill("SIGTERM"), 300);
  expect(await once(child, "exit")).toEqual([null, "SIGTERM"]);
  expect(readdirSync(folder)).toEqual(before);
  expect(read("kept.csv")).toBe("earlier plan");
});
