// Turns a table of flows, and the columns and files that the flags name, into what `estimate` takes.
import { basename, extname } from "node:path";
import type { Observations } from "../../estimate/index.js";
import type { Routes } from "../../index.js";
import { quoteSome } from "../../io/errors.js";
import type { Names, ReadOptions } from "../../io/index.js";
import { type Observed, readObserved, readRouteValues } from "../../io/observed.js";
import { costHeadings, flowHeadings } from "../../io/tables/flow-headings.js";
import { keyword } from "../../io/tables/vocabulary.js";
import { UsageError } from "../exit.js";
import { openFile } from "../open-file.js";
import { plural, printNote } from "../report/text.js";

export interface ObservationFlags extends Pick<ReadOptions, "decimal" | "skipTotals" | "encoding"> {
  flowColumn?: string;
  cost?: string;
  costFeature?: string[];
  congestionFeature?: string[];
  forbidStays?: boolean;
}

export interface NamedObservations extends Required<Names> {
  observations: Observations;
  readings: string[];
  /** Every file that was read. */
  paths: string[];
}

/** The columns of a table of flows, and the files beside it, all on one list of routes. */
class Fields {
  readonly paths: string[];
  readonly readings: string[];
  /** Undefined for all pairs, row-major. */
  routes: Routes | undefined;
  private readonly unused: Set<string>;

  constructor(
    private readonly path: string,
    private readonly table: Observed,
    private readonly options: ReadOptions,
  ) {
    this.paths = [path];
    this.readings = [...table.readings];
    this.routes = table.routes;
    this.unused = new Set(Object.keys(table.columns));
  }

  /** The heading that `text` stands for, if any. */
  find(text: string): string | undefined {
    const headings = Object.keys(this.table.columns);
    return headings.includes(text) ? text : headings.find((heading) => keyword(heading) === keyword(text));
  }

  /** The one unused column that is `likeliest`. */
  guess(what: string, flag: string, likeliest: (headings: string[]) => string[], named: string[]): string {
    const free = [...this.unused].filter((heading) => !named.some((text) => this.find(text) === heading));
    const found = likeliest(free);
    if (found.length === 1) return found[0];
    const reason = found.length ? `${quoteSome(found)} could each be the ${what}` : `it has no column for the ${what}`;
    throw new UsageError(`${this.path}: ${reason}. Give ${flag}.`);
  }

  /** NaN where the table has no number. */
  column(text: string, what: string): Float64Array {
    const heading = this.find(text);
    if (heading === undefined) {
      const headings = quoteSome(Object.keys(this.table.columns));
      throw new UsageError(`${this.path} has no column of numbers "${text}" for the ${what}; it has ${headings}.`);
    }
    this.unused.delete(heading);
    if (!this.table.isMatrix) this.readings.push(`${this.path}: ${what} from "${heading}"`);
    const { routes, columns, groupNames, placeNames } = this.table;
    if (routes === this.routes) return columns[heading].slice();
    const values = new Float64Array(groupNames.length * placeNames.length).fill(NaN);
    columns[heading].forEach((value, k) => (values[routes!.from[k] * placeNames.length + routes!.to[k]] = value));
    return values;
  }

  isFile(text: string): boolean {
    return this.find(text) === undefined && /\.[a-z]\w*$|[\\/]/i.test(text);
  }

  async read(text: string, what: string): Promise<Float64Array> {
    if (!this.isFile(text)) return this.column(text, what);
    const { values, notes, readings } = await readRouteValues(openFile(text), this.table, this.options);
    this.paths.push(text);
    this.readings.push(...readings);
    notes.forEach(printNote);
    const { routes } = this;
    const width = this.table.placeNames.length;
    return routes ? Float64Array.from(routes.from, (group, k) => values[group * width + routes.to[k]]) : values;
  }

  /** The group's and the place's names, for entry k of a field. */
  endsOf(k: number): [string, string] {
    const { groupNames, placeNames } = this.table;
    const width = placeNames.length;
    return [groupNames[this.routes?.from[k] ?? Math.floor(k / width)], placeNames[this.routes?.to[k] ?? k % width]];
  }

  noteUnused(): void {
    if (!this.unused.size) return;
    const headings = quoteSome([...this.unused]);
    printNote(`${this.path}: not used: ${headings}. To weigh a column, give --cost-feature or --congestion-feature.`);
  }
}

/** Splits `NAME=SOURCE`. Without a name, a column has its heading, a file its own, and a number is "base". */
function nameFeature(fields: Fields, text: string): [name: string, source: string] {
  const [, name, source] = (fields.find(text) === undefined && /^([^=]+)=(.+)$/.exec(text)) || [];
  if (name) return [name, source];
  return [
    fields.isFile(text) ? basename(text, extname(text)) : (fields.find(text) ?? (Number(text) ? "base" : text)),
    text,
  ];
}

async function readFeatures(
  fields: Fields,
  features: [string, string][],
  kind: string,
  cost: Float64Array,
): Promise<Record<string, Float64Array | number>> {
  const read = new Map<string, Float64Array | number>();
  for (const [name, source] of features) {
    if (read.has(name))
      throw new UsageError(`Two ${kind}s are called "${name}". Write NAME=${source} for one of them.`);
    const isColumn = fields.find(source) !== undefined;
    if (!isColumn && Number.isFinite(Number(source))) read.set(name, Number(source));
    else if (!isColumn && source === "cost") read.set(name, cost);
    else {
      const values = await fields.read(source, kind);
      const gap = values.findIndex((value, k) => !Number.isFinite(value) && cost[k] !== Infinity);
      if (gap >= 0)
        throw new UsageError(`The ${kind} "${name}" has no number for ${fields.endsOf(gap).join(" to ")}. Give one.`);
      read.set(name, values);
    }
  }
  return Object.fromEntries(read);
}

/** Replaces each NaN, and returns how many there were. */
function fillGaps(values: Float64Array, filler: number): number {
  let gaps = 0;
  values.forEach((value, k) => {
    if (!Number.isNaN(value)) return;
    values[k] = filler;
    gaps++;
  });
  return gaps;
}

/** Tables of migration or trade leave out those who stay, which a model would read as a strong dislike of staying. */
function handleStays(fields: Fields, observed: Float64Array, cost: Float64Array, forbid: boolean): void {
  const stays: number[] = [];
  cost.forEach((value, k) => {
    const [group, place] = fields.endsOf(k);
    if (group === place && value !== Infinity) stays.push(k);
  });
  const people = stays.reduce((total, k) => total + observed[k], 0);
  if (forbid) {
    for (const k of stays) [observed[k], cost[k]] = [0, Infinity];
    if (people) printNote(`The flows from a place to itself, ${people} in all, were left out.`);
  } else if (stays.length > 1 && people === 0)
    printNote(
      "Nobody goes from a place to itself, though that is allowed. If stays were not counted, add --forbid-stays.",
    );
}

export async function loadObservations(path: string, flags: ObservationFlags): Promise<NamedObservations> {
  const { decimal, skipTotals, encoding, costFeature = [], congestionFeature = [] } = flags;
  const options = { decimal, skipTotals, encoding };
  const table = await readObserved(openFile(path), options);
  const { groupNames, placeNames } = table;
  table.notes.forEach(printNote);
  const fields = new Fields(path, table, options);
  // A table of costs says which routes exist, so the flows may leave out the empty ones.
  if (flags.cost !== undefined && fields.isFile(flags.cost)) fields.routes = undefined;

  const [costFeatures, congestionFeatures] = [costFeature, congestionFeature].map((texts) =>
    texts.map((text) => nameFeature(fields, text)),
  );
  const costSources = costFeatures.map(([, source]) => source);
  const named = [...costSources, ...congestionFeatures.map(([, source]) => source), flags.cost ?? ""];
  const observed = fields.column(
    flags.flowColumn ?? fields.guess("flow", "--flow-column HEADING", flowHeadings, named),
    "flow",
  );
  const cost = await fields.read(
    flags.cost ?? fields.guess("cost", "--cost HEADING or --cost FILE", costHeadings, costSources),
    "cost",
  );

  const unlisted = groupNames.length * placeNames.length - cost.length;
  const costless = unlisted + fillGaps(cost, Infinity);
  if (costless)
    printNote(
      `${plural(costless, "route")} with no cost will be forbidden. If a route is open but unused, give it a cost too.`,
    );
  const flowless = observed.filter((flow, k) => Number.isNaN(flow) && cost[k] !== Infinity).length;
  if (flowless) printNote(`${plural(flowless, "route")} with a cost but no flow will count as unused.`);
  fillGaps(observed, 0);
  handleStays(fields, observed, cost, flags.forbidStays === true);

  const observations: Observations = {
    rows: groupNames.length,
    columns: placeNames.length,
    routes: fields.routes,
    observed,
    cost,
    costFeatures: await readFeatures(fields, costFeatures, "cost feature", cost),
    congestionFeatures: await readFeatures(fields, congestionFeatures, "congestion feature", cost),
  };
  fields.noteUnused();
  return { observations, groupNames, placeNames, readings: fields.readings, paths: fields.paths };
}
