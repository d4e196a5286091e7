// Reads, generates and summarises cases. Each solve goes to a further worker, so that it can be stopped and the case kept.
import { InvalidProblemError, type PlannedSolution, type Problem, solveAsync, type SolveOptions } from "hqot";
import { holdsNoPlan } from "../../src/plan.js";
import { branchingField } from "../../src/problem/fields.js";
import { type Answer, answerOf } from "../../src/report/answer.js";
import type { Study } from "../../src/report/study.js";
import { adjusted } from "./adjust.js";
import { type Case, describeCase, type NamedStudy, withNames } from "./case.js";
import { compareModels } from "./compare.js";
import { fileOf } from "./downloads.js";
import { explain, NoPlanError } from "./explain.js";
import { fitCongestion, type Fitted } from "./fit.js";
import type { Command, EngineEvent, Numbered, PlanRequest, Settings } from "./protocol.js";
import { readSource } from "./read-source.js";
import { readToday, type TodaysPlan } from "./today.js";
import { planViewOf, type Solved } from "./views/plan.js";

type Emit = (event: EngineEvent) => void;

/** A search can take for ever to prove. After this, the best plan so far is shown with its gap. */
const SEARCH_SECONDS = 15;
/** The plan without congestion is only a yardstick, and not worth a long wait. */
const YARDSTICK_SECONDS = 10;

/** What is kept of the current source between requests. */
interface Memory {
  sourceKey: number;
  /** For messages: the case as read, and then as last adjusted. */
  study?: NamedStudy;
  shown?: Case;
  today?: TodaysPlan & { key: number; fit?: Fitted | string };
  /** The last solve, and the settings that decided it. */
  latest?: { key: string; solution: PlannedSolution; warmStarted: boolean };
  /** The plan without congestion, proved or not, so that it is tried only once. */
  yardstick?: { key: string; solution: PlannedSolution };
  answer?: Answer;
}

let memory: Memory = { sourceKey: -1 };
let running = new AbortController();

async function plan(request: PlanRequest, signal: AbortSignal, emit: Emit): Promise<void> {
  const { source, sourceKey, todayKey, compare } = request;
  if (memory.sourceKey !== sourceKey) memory = { sourceKey };
  const kept = memory;

  async function solve(stage: string, problem: Problem, options?: SolveOptions): Promise<PlannedSolution> {
    emit({ type: "progress", stage });
    const solution = await solveAsync(problem, {
      timeLimit: branchingField(problem) && SEARCH_SECONDS,
      ...options,
      signal,
      onProgress: (progress) => emit({ type: "progress", stage, progress }),
    });
    if (solution.status === "infeasible" || holdsNoPlan(solution)) throw new NoPlanError(solution);
    return solution;
  }

  async function load(): Promise<Case> {
    const study = (kept.study = withNames(await readSource(source)));
    // The solver checks the visitor's numbers before anything here relies on them.
    if (source.kind === "files" || source.kind === "table") await solveAsync(study.problem, { timeLimit: 0, signal });
    return describeCase(study, source.kind === "files");
  }

  /** The case under the settings, with today's assignment and the congestion fitted to it. */
  async function studyAt(shown: Case, settings: Settings): Promise<Study> {
    if (kept.today?.key !== todayKey) {
      if (request.today) emit({ type: "progress", stage: "Reading today's assignment", blocks: true });
      kept.today = { ...(await readToday(request.today, shown.study, source)), key: todayKey };
    }
    const { today } = kept;
    if (settings.fitted && today.plan && today.fit === undefined) {
      emit({ type: "progress", stage: "Fitting the congestion", blocks: true });
      today.fit = await fitCongestion(shown.study, today.plan).catch((error: Error) => {
        if (error instanceof InvalidProblemError) return `No congestion could be fitted. ${error.message}`;
        throw error;
      });
    }
    const fit = settings.fitted ? today.fit : undefined;
    const [fitted, fault] = typeof fit === "string" ? [undefined, fit] : [fit, today.fault];
    const remarks = [...today.remarks, ...(fitted?.sentences ?? [])];
    emit({ type: "today", view: { isRead: today.plan !== undefined, isFitted: fitted !== undefined, remarks, fault } });
    const study = adjusted(shown, settings, fitted?.problem);
    return { ...study, today: today.plan, notes: [...(study.notes ?? []), ...remarks] };
  }

  async function solveAt(shown: Case, settings: Settings): Promise<Solved> {
    const study = await studyAt(shown, settings);
    kept.study = withNames(study);
    const { problem } = study;
    const { strength, doublesAt, fitted, integer, maxCost, closed, kept: keptOpen } = settings;
    const rules = JSON.stringify([integer, maxCost, closed, keptOpen]);
    const key = JSON.stringify([rules, strength, doublesAt, fitted && todayKey]);
    if (kept.latest?.key !== key) {
      const warmStart = kept.latest?.solution;
      kept.latest = { key, solution: await solve("Solving", problem, { warmStart }), warmStarted: !!warmStart };
    }
    const { solution, warmStarted } = kept.latest;
    if (strength === 0 && problem.entropy === undefined) kept.yardstick = { key: rules, solution };
    else if (kept.yardstick?.key !== rules && solution.status === "optimal") {
      const uncongested = { ...problem, congestion: 0, entropy: undefined };
      const linear = await solve("Solving without congestion", uncongested, { timeLimit: YARDSTICK_SECONDS }).catch(
        (error: Error) => {
          if (error instanceof NoPlanError && error.solution.status !== "infeasible") return error.solution;
          throw error;
        },
      );
      kept.yardstick = { key: rules, solution: linear };
    }
    const { yardstick } = kept;
    const linear = yardstick?.key === rules && yardstick.solution.status === "optimal" ? yardstick.solution : undefined;
    kept.answer = answerOf(study, solution);
    return { ...kept.answer, shown, linear, warmStarted };
  }

  try {
    const shown = (kept.shown ??= await load());
    emit({ type: "case", summary: shown.summary });
    const solved = await solveAt(shown, request.settings ?? shown.summary.settings);
    emit({ type: "plan", view: planViewOf(solved) });
    if (compare) for await (const view of compareModels(solved, solve)) emit({ type: "model", view });
  } catch (error) {
    const { readings = [], notes = [] } = kept.shown?.study ?? kept.study ?? {};
    const sources = [...readings, ...notes];
    if (!signal.aborted) emit({ type: "failure", failure: explain(error, kept.study), sources });
  }
}

self.onmessage = async ({ data: command }: MessageEvent<Numbered<Command>>): Promise<void> => {
  const emit: Emit = (event) => self.postMessage({ ...event, job: command.job });
  running.abort();
  running = new AbortController();
  const { answer } = memory;
  if (command.type === "plan") await plan(command.request, running.signal, emit);
  if (command.type === "pin" && answer) emit({ type: "pinned", plan: answer.solution.plan });
  if (command.type === "file" && answer) {
    const name = `plan.${command.format}`;
    emit({ type: "progress", stage: `Writing ${name}`, blocks: true });
    await fileOf(command.format, answer).then(
      (file) => emit({ type: "file", name, file }),
      ({ message }: Error) => emit({ type: "no-file", failure: { title: `${name} could not be written`, message } }),
    );
  }
  emit({ type: "done" });
};
