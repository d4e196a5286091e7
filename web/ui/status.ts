import type { Progress } from "hqot";
import type { Failure, PlanPicture, PlanView } from "../engine/protocol.js";
import { amount, count, duration, gap } from "../../src/report/format.js";
import { byId, fill, h } from "./dom.js";

/** Shorter work shows no progress, or dragging the slider would make the bar flicker. */
const PATIENCE_MS = 250;
const TICK_MS = 100;
/** The marginal error falls from about 1 to the solver's tolerance, 1e-9. */
const DIGITS_TO_GAIN = 9;

export const STATUS_WORDS: Record<PlanPicture["status"], string> = {
  optimal: "Proved optimal",
  "time-limit": "Out of time, not proved optimal",
  "iteration-limit": "Stopped early, not proved optimal",
  stalled: "Stalled, not proved optimal",
};

type Tone = "good" | "warning" | "plain";

/** The line above the results: how the last solve ended, or how the current one is going. */
export class StatusBar {
  private readonly bar = byId("progress", HTMLProgressElement);
  private timer?: ReturnType<typeof setInterval>;
  private stage = "";
  private detail = "";
  private outcome: [Tone, string, string?] = ["plain", ""];

  begin(): void {
    const began = performance.now();
    this.report("Preparing the case");
    clearInterval(this.timer);
    this.timer = setInterval(() => {
      const elapsed = performance.now() - began;
      if (elapsed < PATIENCE_MS) return;
      this.say("plain", `${this.stage}…`);
      byId("progress-text").textContent = `${(elapsed / 1000).toFixed(1)} s${this.detail}`;
      this.offer("cancel");
    }, TICK_MS);
  }

  report(stage: string, progress?: Progress): void {
    this.stage = stage;
    this.detail = "";
    if (!progress) return this.bar.removeAttribute("value");
    const { iterations, marginalError, objective, lowerBound } = progress;
    if (objective !== undefined && lowerBound !== undefined) {
      this.bar.removeAttribute("value");
      if (Number.isFinite(objective + lowerBound))
        this.detail = ` · best ${amount(objective)}, bound ${amount(lowerBound)}`;
    } else {
      this.detail = ` · ${count(iterations, "step")}`;
      this.bar.value = Math.max(this.bar.value, Math.min(1, -Math.log10(marginalError) / DIGITS_TO_GAIN) || 0);
    }
  }

  solved(view: PlanView): void {
    const time = `solved in ${duration(view.seconds)}${view.warmStarted ? " from the last plan" : ""}`;
    const closeness =
      view.status === "optimal" ? `to one part in a billion (gap ${gap(view.gap)})` : `gap ${gap(view.gap)}`;
    const tone = view.status === "optimal" ? "good" : "warning";
    this.outcome = [tone, STATUS_WORDS[view.status], `${closeness} · ${time}`];
    this.say(...this.outcome);
    this.explain(undefined);
  }

  failed(failure: Failure): void {
    this.outcome = ["warning", "No plan"];
    this.explain(failure);
  }

  /** A fault that leaves the plan as it is. */
  warn(failure: Failure): void {
    this.explain(failure);
  }

  /** An outcome with no plan and no fault. */
  announce(title: string, detail?: string): void {
    this.outcome = ["plain", title, detail];
    this.explain(undefined);
  }

  end(action?: "downloads" | "resume"): void {
    clearInterval(this.timer);
    this.say(...this.outcome);
    this.offer(action);
  }

  private explain(failure: Failure | undefined): void {
    const box = byId("failure");
    box.hidden = !failure;
    fill(box, failure && h("h2", {}, failure.title), failure && h("p", {}, failure.message));
  }

  private say(tone: Tone, title: string, detail = ""): void {
    const status = byId("status");
    // Screen readers would repeat an unchanged line at every tick.
    if (status.textContent === `${title} ${detail}`) return;
    fill(status, h("strong", { class: tone }, title), " ", h("span", { class: "hint" }, detail));
  }

  private offer(action: "cancel" | "downloads" | "resume" | undefined): void {
    const offers = ["cancel", "downloads", "resume"].map((id) => byId(id));
    const losesFocus = offers.some((offer) => offer.id !== action && offer.contains(document.activeElement));
    for (const offer of offers) offer.hidden = offer.id !== action;
    byId("working").hidden = action !== "cancel";
    if (losesFocus) byId(action ?? "results").focus({ preventScroll: true });
  }
}
