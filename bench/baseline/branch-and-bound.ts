// Branch-and-bound in plain TypeScript, for whole-number plans with or without opening costs.

import type { SearchAnswer } from "../harness/search.js";
import { flowsOf } from "../judge/index.js";
import { CLOSED, FREE, OPEN, Relaxation, type TreeProblem } from "./relaxation.js";

/** Nodes are cut off a little inside the tolerance of 1e-9. */
const CUTOFF_SHARE = 0.9e-9;
/** A route's record is trusted after this many trials of both its branches. */
const RELIABLE = 4;
const MAX_TRIALS_PER_NODE = 12;
/** The weight of the newest trial in a route's record. */
const RECENCY = 0.25;

/** A branching is good if both its branches close much of the gap. */
const merit = (closing: number, opening: number, gap: number): number =>
  (Math.min(1, closing / gap) + 1e-4) * (Math.min(1, opening / gap) + 1e-4);

class Tree {
  nodes = 0;
  stopped = false;
  best?: Float64Array;
  private cutoff = Infinity;
  private readonly trials: Uint8Array;
  /** By decision and route: what the bound has risen by, for each unit of opening cost at stake. */
  private readonly gain: Float64Array[];

  constructor(
    private readonly node: Relaxation,
    private readonly deadline: number,
  ) {
    this.trials = new Uint8Array(node.flow.length);
    this.gain = [FREE, OPEN, CLOSED].map(() => node.flow.map(() => 1));
  }

  /** Searches depth-first beneath the present node, whose own bound is given. Returns a bound for all its plans. */
  visit(bound: number): number {
    const { node } = this;
    this.nodes++;
    this.stopped ||= performance.now() > this.deadline;
    if (bound >= this.cutoff || this.stopped) return Math.min(bound, this.cutoff);
    node.fixByReducedCost(this.cutoff - bound);
    const route = this.choose(bound);
    if (route < 0) return bound;

    const openFirst = this.expected(route, OPEN) <= this.expected(route, CLOSED);
    let least = Infinity;
    for (const decision of openFirst ? [OPEN, CLOSED] : [CLOSED, OPEN]) {
      const undo = node.checkpoint();
      least = Math.min(least, this.visit(this.branch(route, decision, bound)));
      undo();
    }
    return least;
  }

  /** Returns the node's bound, and keeps its flows if they are the best plan so far. */
  evaluate(): number {
    if (!this.node.balance()) return Infinity;
    const { bound, cost } = this.node.appraise();
    const cutoff = cost - CUTOFF_SHARE * Math.abs(cost);
    if (cutoff < this.cutoff) [this.cutoff, this.best] = [cutoff, this.node.flow.slice()];
    return bound;
  }

  /** The part of a route's opening cost that a decision moves. */
  private stake(route: number, decision: number): number {
    const share = this.node.flow[route] / this.node.tangent[route];
    return this.node.opening[route] * (decision === OPEN ? 1 - share : share);
  }

  private expected(route: number, decision: number): number {
    return this.gain[decision][route] * this.stake(route, decision);
  }

  private branch(route: number, decision: number, parentBound: number): number {
    const stake = this.stake(route, decision);
    this.node.decide(route, decision);
    const bound = this.evaluate();
    const seen = Math.max(0, Math.min(bound, this.cutoff) - parentBound) / stake;
    const weight = Math.max(RECENCY, 1 / Math.max(1, this.trials[route]));
    this.gain[decision][route] += weight * (seen - this.gain[decision][route]);
    return bound;
  }

  /** Picks a route that the envelope undercharges: by its record, or by trying it while that is short. */
  private choose(bound: number): number {
    const { flow, state, tangent } = this.node;
    const gap = this.cutoff - bound;
    const candidates: { route: number; score: number }[] = [];
    for (let route = 0; route < flow.length; route++) {
      if (flow[route] === 0 || state[route] !== FREE || flow[route] >= tangent[route]) continue;
      candidates.push({ route, score: merit(this.expected(route, CLOSED), this.expected(route, OPEN), gap) });
    }
    let chosen = { route: -1, score: -1 };
    for (const candidate of candidates.sort((a, b) => b.score - a.score).slice(0, MAX_TRIALS_PER_NODE)) {
      if (candidate.score <= chosen.score) break;
      if (this.trials[candidate.route] < RELIABLE) candidate.score = this.trial(candidate.route, bound, gap);
      if (candidate.score > chosen.score) chosen = candidate;
    }
    return chosen.route;
  }

  private trial(route: number, bound: number, gap: number): number {
    this.trials[route]++;
    const [closed, opened] = [CLOSED, OPEN].map((decision) => {
      const undo = this.node.checkpoint();
      const reached = this.branch(route, decision, bound);
      undo();
      return reached;
    });
    return Math.max(closed, opened) < this.cutoff ? merit(closed - bound, opened - bound, gap) : Infinity;
  }
}

/** Solves a feasible dense problem in whole numbers. `timeLimit` is in seconds, and the root is always solved. */
export function branchAndBound(problem: TreeProblem, timeLimit = Infinity): SearchAnswer {
  const deadline = performance.now() + 1000 * timeLimit;
  const root = new Relaxation(problem);
  root.solveRoot();
  const tree = new Tree(root, deadline);
  const bound = tree.visit(tree.evaluate());
  const plan = tree.best && flowsOf(tree.best, problem.demand.length);
  return { optimal: !tree.stopped, plan, bound, nodes: tree.nodes };
}
