import { CHECKED } from "../../memory/checks";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { negligibleMass } from "../../problem/shortage";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { Algorithm, Run } from "../../run";
import { givenUp, Outcome } from "../outcome";
import {
  HASTY_PENALTY,
  HOLDING_PENALTY,
  NARROW_PIVOTS,
  NEAR_PENALTY,
  NEW_ARCS,
  PENALTY_GROWTH,
  PIVOT_PATIENCE,
  REFINEMENT,
  ROUGH_PENALTY,
  SAMPLE_PIVOTS,
  SAMPLE_ROUNDS,
  SAMPLE_SEGMENTS,
  UNSERVED_PENALTY,
} from "../tuning";
import { Arcs } from "./arcs";
import { Basis } from "./basis";
import { Penalty } from "./penalty";
import { Rounds } from "./rounds";
import { NARROW, Segments, WIDEST } from "./segments";
import { Start } from "./start";
import { reachVertex, settleRounding } from "./tidy";

const MAX_ROUNDS = 500;
/** Even a tiny problem takes many pivots if its masses differ by decades. */
const LEAST_USUAL_PIVOTS: f64 = 250;
/** Segments that have been widened this often are not the trouble. */
const MOST_PATIENCE = 64 * PIVOT_PATIENCE;
/** With fewer columns than this, no chain of routes is long enough to matter. */
const LONG_CHAIN = 2000;

/** What the simplex method starts from. */
export enum From {
  /** Rough prices, and perhaps some flows. */
  Prices,
  /** Rough prices, and the many routes that are full at them. */
  Full,
  /** Prices that are close to the best, and whole flows too if there is congestion. */
  Near,
}

/** Between points the tree is often large, and flow that is hurried across it costs far more than a round. */
function paceOf(core: Core): f64 {
  return core.points ? 0.5 : 1;
}

function firstPenalty(core: Core, from: From): f64 {
  if (from == From.Near && core.greatestCongestion == 0) return NEAR_PENALTY;
  if (core.isSparse && core.rows > core.innerRows && core.columns > core.innerColumns)
    return max(HASTY_PENALTY, UNSERVED_PENALTY / core.columns);
  if (core.isSparse) return HASTY_PENALTY;
  return from == From.Prices || core.isTall ? ROUGH_PENALTY * paceOf(core) : HOLDING_PENALTY;
}

/** A row that uses many routes needs more new ones at a time. After sweeps, few are still missing. */
function gatheredPerRow(core: Core, from: From): f64 {
  if (from == From.Prices) return 1;
  return (core.greatestCongestion > 0 || core.routes.bounded ? 5 : 2) * NEW_ARCS;
}

/**
 * The network simplex method, with each congested route's cost cut into straight segments that are refined as it goes.
 * It starts from the core's prices and any flows, and raises the cost of the artificial arcs until they are empty.
 */
@final
export class NetworkSimplex {
  /** The share of the mass that the first prices misplaced. */
  firstImbalance: f64 = 0;
  private arcs: Arcs;
  private segments: Segments;
  private basis: Basis;
  private rounds: Rounds;
  private penalty: Penalty;
  private negligible: f64;
  private gathering: bool;
  private patience: f64 = PIVOT_PATIENCE;
  /** How many pivots the last round took. */
  private pivots: f64 = 0;

  constructor(
    private core: Core,
    private run: Run,
    /** Holds the flows to start from, and is left holding the plan. */
    private list: RouteList,
    /** Null if only prices are wanted. A problem that seems to have no plan is then given up. */
    private feasibility: Feasibility | null,
    /** About how far the prices are from the best. */
    priceScale: f64,
    private whole: bool,
    private from: From,
  ) {
    const arcs = new Arcs(list, core.greatestCongestion > 0);
    const segments = new Segments(core, arcs, whole);
    const basis = new Basis(core, arcs, segments);
    this.gathering = from == From.Near || from == From.Full;
    this.arcs = arcs;
    this.segments = segments;
    this.basis = basis;
    const routes = core.routes.near(core.columnPrice, priceScale);
    this.rounds = new Rounds(core, routes, run, arcs, segments, basis, priceScale);
    const open = core.points != null && !core.restricted;
    this.penalty = new Penalty(priceScale, firstPenalty(core, from) * priceScale, PENALTY_GROWTH * paceOf(core), open);
    this.negligible = negligibleMass(core);
    const rough = from == From.Prices || from == From.Full;
    segments.resize(rough ? WIDEST : 0);
    if (!rough) segments.survey();
    new Start(core, run, routes, arcs, segments).plant(basis, 0.5 * priceScale, from == From.Near);
    this.firstImbalance = basis.imbalance / core.massScale;
  }

  /** Solves with segments as narrow as `finestShare` of a line's mass. */
  solve(finestShare: f64): Outcome {
    if (this.feasibility) this.run.algorithm = Algorithm.NetworkSimplex;
    const outcome = this.optimise(finestShare);
    if (outcome == Outcome.Converged && this.core.greatestCongestion == 0) reachVertex(this.basis);
    // Whole masses stay whole, unless they are so large that a person counts as rounding.
    const exact = this.whole || (this.core.isClassical && this.negligible < 1 && this.core.hasWholeMasses());
    if (outcome == Outcome.Converged && !exact) settleRounding(this.basis);
    this.arcs.writeTo(this.list, this.core);
    if (CHECKED) this.list.checkInvariants();
    return outcome;
  }

  /** Enough for a sample's prices. Returns false if it seems to have no plan. */
  solveRoughly(): bool {
    const few = (this.core.points ? 4 : 1) * SAMPLE_PIVOTS * this.core.columns;
    for (let round = 0; round <= SAMPLE_ROUNDS && !this.run.stopped; round++) {
      this.playRound();
      if (!this.balanced) {
        if (!this.pressOn()) return false;
      } else if (this.segments.share <= SAMPLE_SEGMENTS && this.pivots < few) return true;
      else this.refine(SAMPLE_SEGMENTS);
    }
    return this.balanced || !this.core.restricted;
  }

  private get balanced(): bool {
    return this.basis.imbalance <= this.negligible;
  }

  private optimise(finestShare: f64): Outcome {
    for (let round = 0; round < MAX_ROUNDS && this.patience <= MOST_PATIENCE; round++) {
      this.playRound();
      if (this.run.stopped) return Outcome.Stopped;
      if (!this.balanced) {
        if (!this.pressOn()) return givenUp(this.run, this.feasibility);
      } else if (this.segments.share <= finestShare && this.pivots == 0 && this.rounds.missesNothing) {
        return Outcome.Converged;
      } else this.refine(finestShare);
    }
    return Outcome.Stalled;
  }

  private playRound(): void {
    const core = this.core;
    const basis = this.basis;
    const rounds = this.rounds;
    const segments = this.segments;
    const before = rounds.pivots;
    // Among narrow segments few rows change their routes.
    const movingRows = (segments.areNarrow ? 0.1 : 1) * core.rows;
    const usual = max(LEAST_USUAL_PIVOTS, movingRows + segments.inUse + core.columns);
    if (core.greatestCongestion > 0) rounds.limit = before + <i64>(this.patience * usual);
    basis.open();
    if (this.gathering) rounds.gather(gatheredPerRow(core, this.from));
    basis.penalise(this.penalty.takeRise());
    if (!this.gathering) rounds.sweep();
    rounds.finish();
    basis.close();
    if (CHECKED) basis.tree.checkInvariants();
    this.run.scans++;
    this.pivots = <f64>(rounds.pivots - before);
    if (!segments.unit && (this.whole || segments.share > NARROW * NARROW)) segments.survey();
    if (rounds.pivots < rounds.limit) return;
    segments.widen();
    this.patience *= 2;
  }

  /** After a round that leaves imbalance: raises the penalty, or returns false if pivots are not the way on. */
  private pressOn(): bool {
    const core = this.core;
    const feasibility = this.feasibility;
    const idle = this.pivots == 0;
    this.penalty.raise(this.basis.imbalance, idle);
    // Imbalance that many raises do not shift has a long way to go, and each pivot would walk all of it.
    const chained = core.isSparse && core.columns > LONG_CHAIN && core.greatestCongestion == 0;
    if (chained && this.penalty.fruitless > 3) return false;
    if (!idle || !this.penalty.isHuge || !core.restricted) return true;
    if (!feasibility) return false;
    // A maximum flow may cost hundreds of idle rounds, so a few more raises come first.
    return !this.penalty.isVast || feasibility.confirmed || feasibility.check(new Candidates(core, this.run));
  }

  /** Once segments are narrow, a round takes about as many pivots for each congested route as the factor is. */
  private get narrowing(): f64 {
    const segments = this.segments;
    const lines = this.core.rows + this.core.columns;
    // Narrower segments may bring many tied routes into use, however few are in use now.
    const most = REFINEMENT * REFINEMENT;
    // A few barely congested routes keep wide segments long after the typical one is down to a few people.
    if (this.whole && segments.share * this.core.typicalMass < REFINEMENT / 2) return most;
    return segments.share > NARROW ? REFINEMENT : max(4, min(most, (NARROW_PIVOTS * lines) / segments.inUse));
  }

  /** After a round that leaves none: narrows the segments, or looks more closely for the last pivots. */
  private refine(finestShare: f64): void {
    const core = this.core;
    const segments = this.segments;
    // Narrow segments rank routes as their costs do, so only the last round need weigh them all.
    this.rounds.exhaustive =
      this.pivots < 0.1 * core.rows && (segments.share > NARROW || segments.share <= finestShare);
    if (segments.share <= finestShare) {
      // Gathering finds a row one route a round, which is too few while most rows still move.
      if (core.isTall && this.pivots < core.rows) this.gathering = true;
      return;
    }
    // Among ties, a quick search can miss the route that a large flow needs.
    if (!this.whole && !this.rounds.missesNothing && segments.share <= NARROW && segments.share > 0.1 * NARROW) {
      this.rounds.exhaustive = true;
      return;
    }
    // Flow that still has far to go would travel in ever smaller steps.
    const settled = this.pivots <= 1.5 * segments.inUse + 0.3 * core.columns;
    if (!settled && !(segments.share > 0.1 && this.rounds.pivots < this.rounds.limit)) return;
    segments.narrow(min(this.narrowing, max(2, (2 * segments.share) / finestShare)));
  }
}
