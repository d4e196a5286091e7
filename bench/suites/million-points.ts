import { LARGE_COLUMNS, reportLarge } from "../harness/large.js";
import { atMost, type Suite } from "../harness/suite.js";

/** Long enough to show how far it is from a minute. */
const TIME_LIMIT = 180;

export default {
  title: "A million points a side",
  columns: LARGE_COLUMNS,
  run(report) {
    reportLarge(
      report,
      "squared points",
      "town/varied/0.1/1000000x1000000",
      ({ seconds }) => atMost(seconds, 60, " s"),
      TIME_LIMIT,
    );
  },
} satisfies Suite;
