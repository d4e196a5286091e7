import { Core } from "../../problem/core";
import { RouteSource } from "../../routes/source";
import { Run } from "../../run";
import { MOST_REMEMBERED, NEW_ARCS, SHORTLIST_PER_COLUMN } from "../tuning";
import { Arcs } from "./arcs";
import { Basis } from "./basis";
import { batchOf, Pricing } from "./pricing";
import { Segments } from "./segments";
import { Shortlist } from "./shortlist";

const PIVOTS_PER_ITERATION = 256;
/** Sums along the tree may be off by this share of the scale of the prices. */
const TREE_ROUNDING = 1e-13;
/** As a share of that scale. */
const LEAST_MARGIN = 0.1;

/** A round reads every row to make a new shortlist, and pivots until nothing on that gains. */
@final
export class Rounds {
  pivots: i64 = 0;
  /** No pivot is made once there have been this many. */
  limit: i64 = i64.MAX_VALUE;
  /** Whether the next `sweep` should be sure to find any route that gains. */
  exhaustive: bool = false;
  private shortlist: Shortlist;
  /** How near to gaining a route must be to join the shortlist. */
  private margin: f64;
  private pricing: Pricing;
  private gathering: bool = false;
  private gatherBudget: f64;

  constructor(
    private core: Core,
    routes: RouteSource,
    private run: Run,
    arcs: Arcs,
    private segments: Segments,
    basis: Basis,
    private priceScale: f64,
  ) {
    const shortlist = new Shortlist(core, arcs, segments, basis, TREE_ROUNDING * priceScale);
    this.shortlist = shortlist;
    this.pricing = new Pricing(core, routes, arcs, segments, basis.tree, shortlist);
    this.margin = 0.5 * priceScale;
    this.gatherBudget = (core.greatestCongestion > 0 ? 2 : 0.2) * SHORTLIST_PER_COLUMN * core.columns + core.rows;
  }

  /** Whether the last round would have found any route that gains. */
  get missesNothing(): bool {
    return this.core.greatestCongestion == 0 || this.pricing.exhaustive;
  }

  /** Far from the best prices: pivots as it reads, so that later rows are read at better ones. */
  sweep(): void {
    const core = this.core;
    const shortlist = this.shortlist;
    const budget = SHORTLIST_PER_COLUMN * core.columns + 0.5 * core.rows;
    const batch = batchOf(core);
    // Searching among points costs more than reading a matrix, so their list is kept fuller.
    const fullness: f64 = core.points ? 2 : 1;
    const wanted = core.isTall ? 0.4 * NEW_ARCS : NEW_ARCS - f64(core.isClassical && !core.points);
    const reach = this.segments.reach;
    this.margin = min(this.margin, reach);
    const keep = min(reach, 1.5 * fullness * max(this.margin, this.priceScale));
    // Between single people, costs alone would rank routes of unlike congestion wrongly.
    const unlike = this.segments.unit && core.leastCongestion < core.greatestCongestion;
    this.pricing.exhaustive = unlike || (core.greatestCongestion > 0 && this.exhaustive);
    shortlist.clear();
    for (let row = 0; row < core.rows && this.run.hasTime(); row += batch) {
      const first = shortlist.count;
      const progress = 0.1 + <f64>row / core.rows;
      const full = first >= budget * progress;
      this.pricing.takePrices();
      this.pricing.read(row, min(core.rows, row + batch), keep, full ? 0 : this.margin, wanted);
      if (shortlist.count > first) this.pivotFrom(first, 24);
      if (full) shortlist.shorten(first);
    }
    this.margin *= shortlist.count < (core.points ? 0.6 : 0.25) * budget ? 3 : 0.7;
  }

  /** Close to the best prices: only reads, as pivots among a few rows would lead the prices astray. */
  gather(wanted: f64): void {
    const core = this.core;
    const shortlist = this.shortlist;
    // A list that ties have filled needs room for the routes that they give way to.
    if (this.gathering && this.margin <= LEAST_MARGIN * this.priceScale) {
      this.gatherBudget = max(this.gatherBudget, 1.5 * shortlist.count);
      this.margin = 0.5 * this.priceScale;
    }
    const budget = this.gatherBudget;
    const batch = 16 + core.rows / 32;
    const reach = this.segments.reach;
    const widest = min(4 * this.priceScale, reach);
    this.margin = min(this.margin, widest);
    // Prices that swing from round to round would forget, each time, the routes that last held them back.
    const remembers = this.gathering && shortlist.count < MOST_REMEMBERED * budget;
    if (!this.gathering) this.margin = shortlist.count == 0 ? widest : this.priceScale;
    else if (shortlist.count < 0.7 * budget) this.margin = min(widest, 1.5 * this.margin);
    this.gathering = true;
    this.pricing.exhaustive = core.greatestCongestion > 0;
    this.pricing.takePrices();
    shortlist.clear();
    for (let row = 0; row < core.rows && this.run.hasTime(); row += batch) {
      const end = min(core.rows, row + batch);
      this.pricing.read(row, end, remembers ? reach : this.margin, this.margin, wanted);
      // Ties fill any budget, and a margin near 0 would lose the routes that they give way to.
      const allowed = remembers ? Infinity : budget * (0.1 + <f64>end / core.rows);
      while (shortlist.count > allowed && this.margin > LEAST_MARGIN * this.priceScale) {
        shortlist.tighten((this.margin *= 0.6));
      }
    }
  }

  /** Pivots on the whole shortlist. */
  finish(): void {
    this.pivotFrom(0, 16 + <i32>(0.6 * sqrt(<f64>this.shortlist.count)));
  }

  private pivotFrom(first: i32, block: i32): void {
    while (!this.run.stopped && this.pivots < this.limit && this.shortlist.pivot(first, block)) {
      if (++this.pivots % PIVOTS_PER_ITERATION == 0) this.run.proceed(0);
    }
  }
}
