// A whole case from a table of observed flows: the sizes of its groups and places are the flows' own sums.
import type { Plan } from "hqot";
import { quoteSome } from "../../src/io/errors.js";
import { type InputFile, InvalidFileError, type ReadOptions } from "../../src/io/index.js";
import { readObserved, readRouteValues } from "../../src/io/observed.js";
import { costHeadings, flowHeadings } from "../../src/io/tables/flow-headings.js";
import { keyword } from "../../src/io/tables/vocabulary.js";
import { loadsOf, sentOf } from "../../src/report/costs.js";
import { count } from "../../src/report/format.js";
import { filterRoutes } from "../../src/report/routes.js";
import type { Study } from "../../src/report/study.js";

export async function readFlowsCase(
  file: InputFile,
  costs: InputFile | undefined,
  options: ReadOptions,
): Promise<Study> {
  const table = await readObserved(file, options);
  const { groupNames, placeNames, columns, notes, readings } = table;
  const [rows, width] = [groupNames.length, placeNames.length];
  const headings = Object.keys(columns);
  const [flowHeading, ...rivals] = flowHeadings(headings);
  if (flowHeading === undefined || rivals.length) {
    throw new InvalidFileError(`${file.name}: which column holds the people is not clear. Head it "flow".`);
  }
  if (!table.isMatrix) readings.push(`${file.name}: flow from "${flowHeading}"`);

  let cost: Float64Array;
  let { routes } = table;
  if (costs) {
    const read = await readRouteValues(costs, table, options);
    notes.push(...read.notes);
    readings.push(...read.readings);
    [cost, routes] = [read.values, undefined];
  } else {
    const { costColumn } = options;
    const others = headings.filter((heading) => heading !== flowHeading);
    const found = costColumn
      ? others.filter((heading) => keyword(heading) === keyword(costColumn))
      : costHeadings(others);
    if (found.length !== 1) {
      throw new InvalidFileError(
        others.length
          ? `${file.name}: say which of ${quoteSome(others)} holds the costs.`
          : `${file.name} has flows, but no costs. Add a column of costs, or a table of them, or the lists of groups and places.`,
        others.length ? "costColumn" : undefined,
      );
    }
    readings.push(`${file.name}: cost from "${found[0]}"`);
    cost = columns[found[0]];
  }
  const costless = rows * width - cost.filter((value) => value < Infinity).length;
  if (costless) notes.push(`Routes without a cost are closed: ${count(costless, "route")} in all.`);

  const flow = columns[flowHeading];
  if (flow.some((people) => people < 0 || people === Infinity)) {
    throw new InvalidFileError(`${file.name}: a flow is negative or infinite. Correct it.`);
  }
  const all: Plan = {
    rows,
    columns: width,
    from: Int32Array.from(flow, (_, k) => table.routes?.from[k] ?? Math.floor(k / width)),
    to: Int32Array.from(flow, (_, k) => table.routes?.to[k] ?? k % width),
    flow,
  };
  const plan = filterRoutes(all, (k) => flow[k] > 0);
  return {
    description: `The flows in ${file.name}. Each group and each place keeps its observed total.`,
    problem: {
      supply: sentOf({ plan }),
      demand: loadsOf({ plan }),
      cost: cost.map((value) => (Number.isNaN(value) ? Infinity : value)),
      routes,
    },
    today: plan,
    groupNames,
    placeNames,
    notes,
    readings,
  };
}
