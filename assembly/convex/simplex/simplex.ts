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
  /** The segments' width, as a share of a line's mass. */
  private share: f64;
  private penalty: f64 = 0;
  private raise: f64;
  private growth: f64 = <f64>3;

  constructor(
    private core: Core,
    private run: Run,
    /** Holds the flows to start from, and is left holding the plan. */
    private list: RouteList,
    /** Null for a sample of a problem, which is solved roughly. */
    private feasibility: Feasibility | null,
    /** About how far the prices are from the best. */
    private priceScale: f64,
    private whole: bool,
    /** Whether the flows are close to the best. */
    private warm: bool,
  ) {
    const arcs = new Arcs(list, core.greatestCongestion > 0);
    const segments = new Segments(core, arcs, whole);
    const basis = new Basis(core, arcs, segments);
    this.arcs = arcs;
    this.segments = segments;
    this.basis = basis;
    this.rounds = new Rounds(core, run, arcs, segments, basis, priceScale);
    this.share = warm ? (whole ? 0 : 0.01) : 0.5;
    this.raise = warm ? 0.1 * priceScale : priceScale;
    segments.resize(this.share);
    new Start(core, arcs, segments).plant(basis, 0.5 * priceScale);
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
    const negligible = negligibleMass(core);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const pivots = this.playRound();
      if (this.run.stopped) return Outcome.Stopped;
      const balanced = basis.imbalance <= negligible;
      const coarse = this.segments.coarse && this.share > finestShare;
      if (balanced && !coarse && pivots == 0 && this.rounds.missesNothing) return Outcome.Converged;
      if (!this.feasibility) {
        if (balanced && !coarse && pivots < 0.5 * core.columns) return Outcome.Converged;
        if (round == <f64>12) return balanced || !core.restricted ? Outcome.Converged : Outcome.Stalled;
      }
      this.rounds.exhaustive = balanced && pivots < 0.1 * core.rows;
      if (balanced && coarse) this.segments.resize((this.share = max(finestShare, this.share / <f64>8)));
      if (!balanced && !this.raisePenalty(pivots))
        return this.feasibility!.refuted ? Outcome.Infeasible : givenUp(this.run);
    }
    return Outcome.Stalled;
  }

  /** Returns how many pivots it took. */
  private playRound(): f64 {
    const basis = this.basis;
    const rounds = this.rounds;
    const before = rounds.pivots;
    basis.open();
    if (this.warm) rounds.gather();
    basis.penalise(this.raise);
    this.penalty += this.raise;
    this.raise = 0;
    if (!this.warm) rounds.sweep();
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
      this.growth *= 1.3;
    } else if (pivots == 0) {
      this.raise = 30 * this.penalty;
      if (feasibility && !feasibility.confirmed) return feasibility.check(new Candidates(this.core, this.run));
    }
    return true;
  }
}
