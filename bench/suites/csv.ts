import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Suite } from "../harness/suite.js";

const SCRIPT = fileURLToPath(new URL("../csv-load.ts", import.meta.url));

/** As the script's console.table names them. */
const columns = ["form", "file MB", "seconds", "CPU seconds", "numbers MB", "idle MB", "peak MB"];

export default {
  title: "Reading a 2000×2000 CSV file",
  columns,
  run(report) {
    const output = execFileSync(process.execPath, [...process.execArgv, SCRIPT, "2000"], { encoding: "utf8" });
    const [header = [], ...rows] = output
      .split("\n")
      .filter((line) => line.startsWith("│"))
      .map((line) => line.split("│").map((cell) => cell.trim().replaceAll("'", "")));
    const missing = columns.find((name) => !header.includes(name));
    if (missing) throw new Error(`csv-load.ts printed no column "${missing}":\n${output}`);
    for (const row of rows) report.row(columns.map((name) => row[header.indexOf(name)]));
  },
} satisfies Suite;
