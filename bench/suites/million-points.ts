import { LARGE_COLUMNS, reportLarge } from "../harness/large.js";
import type { Suite } from "../harness/suite.js";

export default {
  title: "A million points a side",
  columns: LARGE_COLUMNS,
  run(report) {
    reportLarge(report, "squared points", "town/varied/0.1/1000000x1000000");
  },
} satisfies Suite;
