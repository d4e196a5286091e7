import { amount, count, duration, twoDigits } from "../../src/report/format.js";
import { byId, h } from "../ui/dom.js";
import { type Lane, type LaneResult, LANES, type RaceEvent, TIME_LIMIT_SECONDS } from "./protocol.js";

const LABELS: Record<Lane, [name: string, method: string]> = {
  baseline: ["Plain TypeScript", "Coordinate ascent on typed arrays"],
  "same-method": ["hqot, same method", "Coordinate ascent in WebAssembly"],
  auto: ["hqot", "Its own choice of method, in WebAssembly"],
};

type LaneState = Pick<LaneResult, "seconds"> & Partial<LaneResult>;

function describe({ seconds, outcome, runs = 0, objective = NaN }: LaneState): [time: string, detail: string] {
  if (!outcome) return [seconds ? duration(seconds) : "", "Running…"];
  if (outcome === "out-of-time") return [`over ${TIME_LIMIT_SECONDS} s`, "Stopped before it finished"];
  const check = outcome === "verified" ? `Verified optimal, cost ${amount(objective)}` : "Its answer failed the check";
  return [duration(seconds), `${check} · ${runs > 1 ? "median of " : ""}${count(runs, "run")}`];
}

function compare(baseline: LaneState, rival: LaneState): string | undefined {
  if (rival.outcome !== "verified" || baseline.outcome === "unproved") return undefined;
  const ratio = baseline.seconds / rival.seconds;
  if (baseline.outcome === "out-of-time") return `more than ${amount(Math.floor(ratio))} times as fast`;
  return ratio >= 1 ? `${twoDigits(ratio)} times as fast` : `${twoDigits(1 / ratio)} times as slow`;
}

export class RacePanel {
  private readonly button = byId("race-start", HTMLButtonElement);
  private readonly course = byId("race-course", HTMLSelectElement);
  private readonly verdict = byId("race-verdict");
  private lanes: Partial<Record<Lane, LaneState>> = {};
  private worker?: Worker;

  constructor() {
    this.button.onclick = (): void => (this.worker ? this.stop("The race was cancelled.") : this.start());
    this.course.onchange = (): void => this.stop("");
    this.draw();
  }

  /** Other work on the page would distort the times, so the two never overlap. */
  yieldTo(busy: boolean): void {
    if (busy && this.worker) this.stop("The race was stopped, because solving the case above would distort its times.");
    this.button.disabled = busy;
  }

  private start(): void {
    this.stop("");
    this.button.textContent = "Cancel the race";
    this.worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<RaceEvent>): void => this.receive(data);
    this.worker.onerror = ({ message }): void => this.stop(`The race could not be run. ${message ?? ""}`);
    this.worker.postMessage(this.course.value);
  }

  private receive(event: RaceEvent): void {
    if (event.type === "done") return this.stop(this.summary(), this.lanes);
    this.lanes[event.lane] = event.type === "finished" ? event.result : { seconds: event.seconds };
    this.draw();
  }

  private summary(): string {
    const [baseline, sameMethod, auto] = LANES.map((lane) => this.lanes[lane]!);
    const [overall, alone] = [compare(baseline, auto), compare(baseline, sameMethod)];
    if (!overall) return "There is no winner, as there are no two answers to compare.";
    return `In this browser, hqot was ${overall} as plain TypeScript.${alone ? ` Held to the same method, it was ${alone}.` : ""}`;
  }

  private stop(message: string, lanes: RacePanel["lanes"] = {}): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.button.textContent = "Start the race";
    this.verdict.textContent = message;
    this.lanes = lanes;
    this.draw();
  }

  private draw(): void {
    const longest = Math.max(1e-9, ...Object.values(this.lanes).map(({ seconds }) => seconds));
    const rows = LANES.map((lane) => {
      const state = this.lanes[lane];
      const [name, method] = LABELS[lane];
      const [time, detail] = state ? describe(state) : ["", ""];
      const bar = state ? h("i", { style: `width: ${(100 * state.seconds) / longest}%` }) : "";
      return h(
        "li",
        { class: `lane ${lane}` },
        h("div", {}, h("strong", {}, name), h("small", {}, method)),
        h("div", { class: "track" }, h("span", { class: "bar" }, bar), h("small", {}, detail)),
        h("b", {}, time),
      );
    });
    byId("race-lanes").replaceChildren(...rows);
  }
}
