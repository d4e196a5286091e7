import { solve } from "hqot";
import { duration, times } from "../harness/format.js";
import { allOf, atMost, provided, type Report, type Suite } from "../harness/suite.js";
import { geometricMean, median, timeOnce } from "../harness/timing.js";
import { judgeShape } from "../judge/shapes.js";
import { planned } from "../judge/solution.js";
import { FURTHER_SHAPES, SHAPE_SIZES, type Shaped, SHAPES, underEachCongestion } from "../shapes.js";
import { workload } from "../workloads.js";

const EASY = "town/varied/0.1/1000x1000";
const MOST_MEAN = 2.5;
const MOST_EACH = 25;
/** A solve is stopped at this many easy solves. */
const PATIENCE = 60;

interface Outcome {
  name: string;
  integer: boolean;
  /** In easy solves. */
  ratio: number;
  stopped: boolean;
  wrong: boolean;
}

function measure(name: string, problem: Shaped, unit: number): Outcome {
  const integer = !!problem.integer;
  try {
    const { seconds, result } = timeOnce(() => solve(problem, { timeLimit: PATIENCE * unit }));
    const stopped = result.status === "time-limit";
    const wrong = !stopped && !judgeShape(problem, planned(result)).proved;
    return { name, integer, ratio: seconds / unit, stopped, wrong };
  } catch (error) {
    console.error(name, error);
    process.exitCode = 1;
    return { name, integer, ratio: PATIENCE, stopped: true, wrong: true };
  }
}

function summarise(report: Report, label: string, outcomes: Outcome[]): void {
  const ratios = outcomes.map(({ ratio }) => ratio);
  const mean = geometricMean(ratios);
  const worst = outcomes.reduce((slowest, next) => (next.ratio > slowest.ratio ? next : slowest));
  const slow = ratios.filter((ratio) => ratio > MOST_EACH).length;
  const wrong = outcomes.filter((outcome) => outcome.wrong).length;
  const atLeast = outcomes.some(({ stopped }) => stopped) ? "> " : "";
  const figures = [atLeast + times(mean), times(median(ratios)), atLeast + times(worst.ratio)];
  const target = allOf(atMost(mean, MOST_MEAN, "× mean"), atMost(worst.ratio, MOST_EACH, "× worst"));
  report.row([label, ...figures, worst.name, `${slow}`, `${wrong}`], provided(!wrong, target));
}

export default {
  title: "Shapes that users bring",
  columns: ["Problems", "Geometric mean", "Median", "Worst", "Which", `Over ${MOST_EACH}×`, "Wrong"],
  run(report) {
    const easy = workload(EASY);
    const timeEasy = (): number => median(Array.from({ length: 5 }, () => timeOnce(() => solve(easy)).seconds));
    timeEasy();
    const units: number[] = [];
    function measureAll(shapes: string[], size: string): Outcome[] {
      const outcomes = shapes.flatMap((shape) => {
        // Timed afresh for each shape, as the machine's speed drifts.
        const unit = timeEasy();
        units.push(unit);
        return [...underEachCongestion(shape, size)].flatMap(([congestion, problem]) =>
          [false, true].map((integer) => measure(`${shape}/${congestion}`, { ...problem, integer }, unit)),
        );
      });
      for (const { name, integer, wrong } of outcomes)
        if (wrong) report.note(`Not proved: ${name}/${size}${integer ? ", in whole numbers" : ""}.`);
      return outcomes;
    }
    const bySize = SHAPE_SIZES.map((size) => {
      const outcomes = measureAll(SHAPES, size);
      for (const whole of [false, true]) {
        const chosen = outcomes.filter(({ integer }) => integer === whole);
        summarise(report, `${size}, ${whole ? "whole" : "real"}`, chosen);
      }
      return outcomes;
    });
    const [square, tall, wide] = bySize;
    summarise(report, `The ${square.length + tall.length} square and tall`, [...square, ...tall]);
    summarise(report, `The ${wide.length} wide`, wide);
    summarise(report, `All ${bySize.flat().length}`, bySize.flat());
    const further = SHAPE_SIZES.flatMap((size) => measureAll(FURTHER_SHAPES, size));
    summarise(report, `${further.length} of further shapes`, further);
    report.note(`The unit is one solve of \`${EASY}\`, here ${duration(median(units))}.`);
  },
} satisfies Suite;
