import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Suite } from "../harness/suite.js";

const SCRIPT = fileURLToPath(new URL("../csv-load.ts", import.meta.url));

export default {
  title: "Reading a 2000×2000 CSV file",
  columns: ["Form", "File, MB", "Seconds", "Its numbers, MB", "Idle process, MB", "Peak, MB"],
  run(report) {
    const output = execFileSync(process.execPath, [...process.execArgv, SCRIPT, "2000"], { encoding: "utf8" });
    // The script prints with console.table, whose rows start with their index.
    const rows = output.split("\n").filter((line) => /^│\s*\d/.test(line));
    if (rows.length === 0) throw new Error(`csv-load.ts printed no table:\n${output}`);
    for (const row of rows)
      report.row(
        row
          .split("│")
          .slice(2, -1)
          .map((cell) => cell.trim().replaceAll("'", "")),
      );
  },
} satisfies Suite;
