import { mark, rewind } from "../memory/arena";
import { F64, I32 } from "../memory/views";
import { sortByKey, splitAtRank } from "../numeric/order";
import { Core } from "../problem/core";
import { RouteList } from "../routes/list";
import { SAMPLED_ROWS } from "./tuning";

const WIDE_SPREAD = 100;
/** Slack this far above the last is a number written for "forbidden", and says nothing of the scale. */
const FORBIDDING_JUMP = 1e6;
/** The same where there is nothing to compare with. */
const FORBIDDING_COST = 1e20;
/** A slack below this share of the costs is rounding. */
const TIE = 1e-13;

/** Where continuation starts. These numbers affect only speed. */
@final
export class Scales {
  /** The slack within which the wanted number of routes lie. */
  spacing: f64 = 0;
  /** The congestion of those routes. */
  congestion: f64 = 0;
  /** How many times the floor still has to fall, if these come from a sample; ∞ if ties keep its plan from thinning. */
  fall: f64 = 1;
  /** The floor at which flows would spread that far. */
  spreadingFloor: f64 = 0;
  /** Whether some of the sample's prices had to leap, as between tiers of costs. */
  tiered: bool = false;

  constructor(
    /** The congestion that all routes are raised to at first. */
    public floor: f64,
    /** How far from breaking even a route may be and still be a candidate. */
    public margin: f64,
    /** How many routes a row is expected to use. */
    public routesPerRow: f64,
  ) {}

  /** For a sample whose routes mostly tie and whose prices prove far off: it misses the few cheap routes that set them. */
  distrust(): void {
    this.tiered = true;
    this.fall = Infinity;
  }
}

function median(values: F64, items: I32, count: i32): f64 {
  sortByKey(values, items, 0, count);
  return count > 0 ? values[(count - 1) >> 1] : 0;
}

/** From a few rows, at the core's prices: the scales at which a row spreads over about `wanted` more routes. */
export function measureScales(core: Core, wanted: i32): Scales {
  const position = mark();
  const routes = new RouteList(1, core.columns, false);
  const slack = F64.allocate(core.columns);
  const item = I32.allocate(core.columns + SAMPLED_ROWS);
  const spacings = F64.allocate(SAMPLED_ROWS);
  const floors = F64.allocate(SAMPLED_ROWS);
  const congestions = F64.allocate(SAMPLED_ROWS);
  const meanMass = core.massScale / core.innerRows;
  core.routes.priceColumns(core.columnPrice);

  const multiplicity = core.rowMultiplicity.exists ? meanMultiplicity(core) : 1;
  let measured = 0;
  let greatestCost: f64 = 0;
  let someCongestion: f64 = 0;
  const samples = min(SAMPLED_ROWS, core.innerRows);
  for (let sample = 0, row = 0; sample < samples; sample++, row++) {
    row = max(row, <i32>(((sample + 0.5) * core.innerRows) / samples));
    while (row < core.innerRows && !(core.supply[row] > 0)) row++;
    if (row >= core.innerRows) break;
    routes.count = 0;
    core.routes.appendRow(row, Infinity, routes);
    let count = 0;
    let paid: f64 = 0;
    for (let k = 0; k < routes.count; k++) {
      const value = routes.cost[k] - core.columnPrice[routes.column[k]] - core.rowPrice[row];
      if (value > TIE * (abs(routes.cost[k]) + abs(core.rowPrice[row]))) {
        slack[count] = value;
        item[count++] = k;
      } else paid = max(paid, abs(routes.cost[k]));
    }
    greatestCost = max(greatestCost, paid);
    if (routes.count > 0) someCongestion = max(someCongestion, routes.congestion[routes.count >> 1]);
    const near = min(wanted, (count + 1) >> 1);
    splitAtRank(slack, item, 0, count, near);
    sortByKey(slack, item, 0, near);
    let taken = 0;
    for (let last = paid; taken < near; last = max(last, slack[taken++])) {
      if (slack[taken] > (last > 0 ? FORBIDDING_JUMP * last : FORBIDDING_COST)) break;
    }
    if (taken == 0) continue;
    spacings[measured] = slack[taken - 1];
    // Gains spread evenly up to the spacing carry taken × spacing / 4a.
    floors[measured] = (multiplicity * taken * slack[taken - 1]) / (4 * meanMass);
    congestions[measured++] = routes.congestion[item[taken >> 1]];
  }

  let spacing = median(spacings, item, measured);
  let floor = median(floors, item, measured);
  const congestion = measured > 0 ? median(congestions, item, measured) : someCongestion;
  const usualCost = greatestCost < FORBIDDING_COST ? greatestCost : 0;
  // A column's price carries the rounding of the dearest row, which a cheap one would take for slack.
  if (measured == 0 || spacing < TIE * usualCost) {
    spacing = usualCost > 0 ? usualCost : 1;
    if (someCongestion > 0) spacing = someCongestion * core.typicalMass;
    floor = spacing / core.typicalMass;
  }
  rewind(position);
  // Widely spread congestion is evened out at first, even where it outweighs the costs.
  const widening = max(1, min(sqrt(congestion / floor), <f64>core.columns / wanted));
  const first = congestion > WIDE_SPREAD * core.leastCongestion ? max(floor, congestion) : floor;
  const evenGain = (2 * congestion * meanMass) / (core.columns * multiplicity);
  const scales = new Scales(first, max(spacing * widening, 2 * evenGain), wanted * widening);
  scales.spacing = spacing;
  scales.congestion = congestion;
  scales.spreadingFloor = floor;
  return scales;
}

function meanMultiplicity(core: Core): f64 {
  return (
    harmonicMean(core.rowMultiplicity, core.supply, core.innerRows) *
    harmonicMean(core.columnMultiplicity, core.demand, core.innerColumns)
  );
}

function harmonicMean(multiplicity: F64, mass: F64, count: i32): f64 {
  let sampled: f64 = 0;
  let original: f64 = 0;
  for (let k = 0; k < count; k++) {
    sampled += mass[k];
    original += mass[k] / multiplicity[k];
  }
  return sampled / original;
}
