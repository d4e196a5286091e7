import { CHECKED } from "../../memory/checks";
import { Core } from "../../problem/core";
import { Feasibility } from "../../problem/feasibility";
import { negligibleMass } from "../../problem/shortage";
import { Candidates } from "../../routes/candidates";
import { RouteList } from "../../routes/list";
import { Algorithm, Run } from "../../run";
import { givenUp, Outcome } from "../outcome";
import { Arcs } from "./arcs";
import { Basis } from "./basis";
import { Rounds } from "./rounds";
import { Segments } from "./segments";
import { Start } from "./start";

const MAX_ROUNDS = 500;

/** What the simplex method starts from. */
export enum From {
  /** Rough prices, and perhaps some flows. */
  Prices,
  /** Prices that are close to the best, and whole flows too if there is congestion. */
  Near,
  /** The same, among so many ties that any choice of them will do. */
  Ties,
}

/**
 * The network simplex method, with each congested route's cost cut into straight segments that are refined as it goes.
 * It starts from the core's prices and any flows, and raises the cost of the artificial arcs until they are empty.
 */
@final
export class NetworkSimplex {
  private arcs: Arcs;
  private segments: Segments;
  private basis: Basis;
  private rounds: Rounds;
  private gathering: bool;
  private patience: f64 = <f64>10;
  /** The share of the mass that the first prices misplaced. */
  firstImbalance: f64 = 0;
  private penalty: f64 = 0;
  private raise: f64;
  private growth: f64 = 1.5;

  constructor(
    private core: Core,
    private run: Run,
    /** Holds the flows to start from, and is left holding the plan. */
    private list: RouteList,
    /** Null if only prices are wanted. A problem that seems to have no plan is then given up. */
    private feasibility: Feasibility | null,
    /** About how far the prices are from the best. */
    private priceScale: f64,
    whole: bool,
    private from: From,
  ) {
    const arcs = new Arcs(list, core.greatestCongestion > 0);
    const segments = new Segments(core, arcs, whole);
    const basis = new Basis(core, arcs, segments);
    this.gathering = from == From.Near;
    this.arcs = arcs;
    this.segments = segments;
    this.basis = basis;
    this.rounds = new Rounds(core, run, arcs, segments, basis, priceScale);
    this.raise = from == From.Near ? 0.1 * priceScale : priceScale;
    if (from != From.Prices) segments.survey();
    segments.resize(from != From.Prices ? 0 : 0.5);
    new Start(core, arcs, segments).plant(basis, 0.5 * priceScale, from == From.Near);
    this.firstImbalance = basis.imbalance / core.massScale;
  }

  /** Solves with segments of `finestShare`. It can be called again with a finer one. */
  solve(finestShare: f64): Outcome {
    if (this.feasibility) this.run.algorithm = Algorithm.NetworkSimplex;
    const outcome = this.optimise(finestShare);
    if (outcome == Outcome.Converged && this.feasibility && this.core.greatestCongestion == 0) this.basis.reachVertex();
    this.arcs.writeTo(this.list, this.core);
    return outcome;
  }

  private optimise(finestShare: f64): Outcome {
    const core = this.core;
    const basis = this.basis;
    let calm = 0;
    let stuck = 0;
    let lastImbalance = Infinity;
    const negligible = negligibleMass(core);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const pivots = this.playRound();
      if (this.run.stopped) return Outcome.Stopped;
      const balanced = basis.imbalance <= negligible;
      if (!this.segments.unit) this.segments.survey();
      if (this.rounds.pivots == this.rounds.limit) {
        this.segments.widen();
        this.patience *= 2;
      }
      const coarse = this.segments.share > finestShare;
      if (balanced && !coarse && pivots == 0 && this.rounds.missesNothing) return Outcome.Converged;
      if (core.rowMultiplicity.exists) {
        if (balanced && !coarse && pivots < 0.5 * core.columns) return Outcome.Converged;
        if (round == <f64>12) return balanced || !core.restricted ? Outcome.Converged : Outcome.Stalled;
      }
      this.rounds.exhaustive = balanced && pivots < 0.1 * core.rows;
      if (balanced && ++calm > <f64>1 && (core.isTall || <f64>0) && !coarse) this.gathering = true;
      // Flow that still has far to go would travel in ever smaller steps.
      if (
        balanced &&
        coarse &&
        this.rounds.pivots < this.rounds.limit &&
        (pivots <= <f64>3 * this.segments.inUse + 0.3 * core.columns || this.segments.share > 0.1)
      )
        this.segments.narrow(pivots <= <f64>2 * this.segments.inUse ? <f64>8 : <f64>8);
      // Imbalance that many raises do not shift has a long way to go, and each pivot would walk all of it.
      stuck = !balanced && basis.imbalance > 0.9 * lastImbalance ? stuck + 1 : 0;
      lastImbalance = basis.imbalance;
      if (stuck > <f64>3 && core.isSparse && core.greatestCongestion == 0 && this.feasibility && core.columns > 2000)
        return Outcome.Stalled;
      if (balanced || this.raisePenalty(pivots)) continue;
      const feasibility = this.feasibility;
      return feasibility && feasibility.refuted ? Outcome.Infeasible : givenUp(this.run);
    }
    return Outcome.Stalled;
  }

  /** Returns how many pivots it took. */
  private playRound(): f64 {
    const basis = this.basis;
    const rounds = this.rounds;
    const before = rounds.pivots;
    const segments = this.segments;
    const usual = segments.inUse + this.core.rows + this.core.columns;
    if (this.core.greatestCongestion > 0) rounds.limit = before + <i64>(this.patience * usual);
    basis.open();
    if (this.gathering) rounds.gather(this.from == From.Near ? <f64>8 : <f64>1);
    basis.penalise(this.raise);
    this.penalty += this.raise;
    this.raise = 0;
    if (!this.gathering) rounds.sweep();
    this.run.scans++;
    rounds.finish();
    basis.close();
    if (CHECKED) basis.tree.checkInvariants();
    return <f64>(rounds.pivots - before);
  }

  /** A huge penalty costs digits, so it is raised only when nothing else helps. Returns false if no plan exists. */
  private raisePenalty(pivots: f64): bool {
    const feasibility = this.feasibility;
    if (this.penalty <= 1e4 * this.priceScale) {
      this.raise = this.growth * this.penalty;
      this.growth *= 1.2;
    } else if (pivots == 0) {
      this.raise = 30 * this.penalty;
      if (!feasibility) return !this.core.restricted;
      if (!feasibility.confirmed) return feasibility.check(new Candidates(this.core, this.run));
    }
    return true;
  }
}
