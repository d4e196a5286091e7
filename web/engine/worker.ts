// Reads, generates and summarises cases. Each solve goes to a further worker, so that it can be stopped and the case kept.
import { type PlannedSolution, type Problem, solveAsync, type SolveOptions } from "hqot";
import { planToCsv } from "hqot/io";
import { adjusted, type Case, describeCase, namesOf } from "./case.js";
import { compareModels } from "./compare.js";
import { explain, NoPlanError } from "./explain.js";
import type { Command, EngineEvent, Numbered, PlanRequest, Settings } from "./protocol.js";
import { readSource } from "./read-source.js";
import { planViewOf, type Solved } from "./views/plan.js";

type Emit = (event: EngineEvent) => void;

/** Opening costs can take for ever to prove. After this, the best plan so far is shown with its gap. */
const SEARCH_SECONDS = 15;
/** The plan without congestion is only a yardstick, and not worth a long wait. */
const YARDSTICK_SECONDS = 10;

/** What is kept of the current source between requests. */
interface Memory {
  sourceKey: number;
  names?: Pick<Case, "groupNames" | "placeNames">;
  shown?: Case;
  /** `yardstick` is the plan without congestion, proved or not, so that it is tried only once. */
  latest?: Solved & { settings: Settings; yardstick?: PlannedSolution };
}

let memory: Memory = { sourceKey: -1 };
let running = new AbortController();

async function plan(request: PlanRequest, signal: AbortSignal, emit: Emit): Promise<void> {
  const { source, sourceKey, compare } = request;
  if (memory.sourceKey !== sourceKey) memory = { sourceKey };
  const kept = memory;

  async function solve(stage: string, problem: Problem, options?: SolveOptions): Promise<PlannedSolution> {
    emit({ type: "progress", stage });
    const solution = await solveAsync(problem, {
      timeLimit: problem.openingCost === undefined ? undefined : SEARCH_SECONDS,
      ...options,
      signal,
      onProgress: (progress) => emit({ type: "progress", stage, progress }),
    });
    if (solution.status === "infeasible") throw new NoPlanError(solution);
    return solution;
  }

  async function load(): Promise<Case> {
    const content = await readSource(source);
    kept.names = namesOf(content);
    // The solver checks the visitor's numbers before anything here relies on them.
    if (source.kind === "files" || source.kind === "table") await solveAsync(content.problem, { timeLimit: 0, signal });
    return describeCase(content, source.kind === "files");
  }

  async function solveAt(shown: Case, settings: Settings): Promise<Solved> {
    const { latest } = kept;
    const sameKind = latest?.settings.integer === settings.integer;
    if (sameKind && latest.settings.strength === settings.strength) return latest;
    const problem = adjusted(shown, settings);
    const isLinear = settings.strength === 0 && problem.entropy === undefined;
    const warmStart = latest?.solution;
    const solution = await solve("Solving", problem, { warmStart });
    let linear = isLinear ? solution : sameKind ? latest.yardstick : undefined;
    if (!linear && solution.status === "optimal") {
      const uncongested = { ...problem, congestion: 0, entropy: undefined };
      linear = await solve("Solving without congestion", uncongested, { timeLimit: YARDSTICK_SECONDS });
    }

    const proved = linear?.status === "optimal" ? linear : undefined;
    kept.latest = {
      shown,
      problem,
      solution,
      linear: proved,
      warmStarted: warmStart !== undefined,
      settings,
      yardstick: linear,
    };
    return kept.latest;
  }

  try {
    const shown = (kept.shown ??= await load());
    emit({ type: "case", summary: shown.summary });
    const solved = await solveAt(shown, request.settings ?? shown.summary.settings);
    emit({ type: "plan", view: planViewOf(solved) });
    if (compare) for await (const view of compareModels(solved, solve)) emit({ type: "model", view });
  } catch (error) {
    if (!signal.aborted) emit({ type: "failure", failure: explain(error, kept.names) });
  }
}

function exportPlan(emit: Emit): void {
  if (!memory.latest) return;
  const { solution, shown } = memory.latest;
  try {
    emit({ type: "csv", file: new Blob([planToCsv(solution.plan, shown)], { type: "text/csv" }) });
  } catch (error) {
    emit({ type: "failure", failure: explain(error, shown) });
  }
}

self.onmessage = async ({ data: command }: MessageEvent<Numbered<Command>>): Promise<void> => {
  const emit: Emit = (event) => self.postMessage({ ...event, job: command.job });
  running.abort();
  running = new AbortController();
  if (command.type === "plan") await plan(command.request, running.signal, emit);
  if (command.type === "csv") exportPlan(emit);
  emit({ type: "done" });
};
