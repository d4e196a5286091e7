import { Core } from "../problem/core";
import { Feasibility } from "../problem/feasibility";
import { Candidates } from "../routes/candidates";
import { Algorithm, Run } from "../run";
import { Flows } from "./flows";
import { Newton } from "./newton";
import { Scales } from "./scales";
import { Screen } from "./screen";

/** After this many Newton steps on one goal, the problem's feasibility is checked. */
const SUSPECT_STEPS = 30;
const MAX_STEPS = 250;
/** Coordinate ascent, even when asked for, hands over if this many sweeps do not halve the error. */
const PATIENT_SWEEPS = 5000;
/** Until the problem is known to be feasible, no step is longer than this many margins. */
const CAUTIOUS_RADIUS = 1000;

/** Climbs the dual at one congestion floor: by coordinate sweeps while they pay, then by Newton steps. */
@final
export class Ascent {
  candidates: Candidates;
  flows: Flows;
  screen: Screen;
  newton: Newton;
  /** The Newton steps that the last `settle` took. */
  steps: i32 = 0;
  private sweeping: bool = true;
  private sweepsSinceHalving: i32 = 0;
  private errorToHalve: f64 = Infinity;

  constructor(
    public core: Core,
    public run: Run,
    public scales: Scales,
    /** Null for a coarse problem, which is given up rather than checked. */
    public feasibility: Feasibility | null,
    /** Whether to keep to plain coordinate ascent over all routes. */
    public sweepsOnly: bool,
  ) {
    const candidates = new Candidates(core, run);
    const flows = new Flows(candidates);
    const screen = new Screen(flows);
    const newton = new Newton(flows);
    this.candidates = candidates;
    this.flows = flows;
    this.screen = screen;
    this.newton = newton;
    candidates.setMargins(scales.margin);
    candidates.quota += 3 * scales.routesPerRow;
    flows.floor = max(scales.floor, core.leastCongestion);
    newton.radius = 4 * scales.margin;
    screen.scan();
  }

  /** Brings the marginal error down to `goal`, on candidates that suit the prices. Returns whether it did. */
  settle(goal: f64): bool {
    const flows = this.flows;
    const screen = this.screen;
    this.steps = 0;
    if (screen.stranded && !this.ensureFeasible()) return false;
    while (!(flows.error <= goal)) {
      if (!this.run.proceed(flows.error)) return false;
      if (this.sweeping) this.sweep();
      else {
        if (++this.steps == SUSPECT_STEPS && !this.ensureFeasible()) return false;
        if (this.steps > MAX_STEPS || isNaN(flows.error)) return false;
        this.newtonStep(goal);
      }
      const starved = this.candidates.list.bounded && flows.rowError > 0.1 * max(goal, flows.error);
      const due = this.sweepsOnly || starved || screen.drift() > (flows.error <= goal ? 0.02 : 0.1);
      if (due) screen.rescan();
    }
    return true;
  }

  lowerFloor(floor: f64): void {
    if (this.sweeping) {
      this.flows.floor = floor;
      this.flows.load();
    } else {
      this.newton.followFloor(floor);
      if (1) this.flows.sweep();
    }
    this.screen.measure();
    const bloated = this.candidates.list.count > 3 * this.screen.used + 6 * min(this.core.rows, this.core.columns);
    if (bloated || this.screen.drift() > 0.1) this.screen.rescan();
  }

  private sweep(): void {
    const flows = this.flows;
    const before = flows.error;
    flows.sweep();
    if (flows.error <= 0.5 * this.errorToHalve) {
      this.errorToHalve = flows.error;
      this.sweepsSinceHalving = 0;
    }
    if (++this.sweepsSinceHalving > PATIENT_SWEEPS) this.sweepsOnly = false;
    this.sweeping = this.sweepsOnly || flows.error < 0.4 * before;
  }

  private newtonStep(goal: f64): void {
    const feasibility = this.feasibility;
    const newton = this.newton;
    if (feasibility) this.run.algorithm = Algorithm.Newton;
    if (!feasibility || !feasibility.confirmed)
      newton.radius = min(newton.radius, CAUTIOUS_RADIUS * this.scales.margin);
    newton.step(goal);
    if (this.flows.error > max(goal, 1e-7)) this.flows.sweep();
  }

  /** From here on the candidates hold a feasible plan and only grow, so the steps cannot go round in circles. */
  private ensureFeasible(): bool {
    const feasibility = this.feasibility;
    if (!feasibility) return false;
    this.screen.stranded = false;
    if (this.candidates.keepAll) return true;
    this.candidates.keepAll = true;
    const feasible = feasibility.check(this.candidates);
    this.flows.load();
    return feasible;
  }
}
