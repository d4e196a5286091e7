import { Engine } from "./engine/client.js";
import type { EngineEvent, Source } from "./engine/protocol.js";
import { RacePanel } from "./race/panel.js";
import { CasePicker } from "./ui/case-picker.js";
import { byId, saveFile } from "./ui/dom.js";
import { Results } from "./ui/results.js";
import { SettingsPanel } from "./ui/settings.js";
import { StatusBar } from "./ui/status.js";

/** While the slider moves, a solve gets this long to show its plan before the newer setting replaces it. */
const LIVE_SOLVE_MS = 600;

const engine = new Engine(receive);
const status = new StatusBar();
const race = new RacePanel();
const results = new Results(solveSoon);
const settings = new SettingsPanel(solveSoon);
const picker = new CasePicker(open);

let source: Source | undefined;
let sourceKey = 0;
/** A new case sets the slider and the switch, and from then on they set the case. */
let isNewCase = true;
let caseNotes: string[] = [];
let hasPlan = false;
let busy = false;
let queued: ReturnType<typeof setTimeout> | undefined;

function setBusy(value: boolean): void {
  clearTimeout(queued);
  queued = undefined;
  busy = value;
  byId("results").dataset.state = busy ? "busy" : "idle";
  race.yieldTo(busy);
  if (busy) status.begin();
}

function solveNow(): void {
  if (!source) return;
  setBusy(true);
  hasPlan = false;
  results.stale = true;
  const chosen = isNewCase ? undefined : settings.value;
  engine.send({ type: "plan", request: { source, sourceKey, settings: chosen, compare: results.comparing } });
}

function solveSoon(): void {
  if (busy) queued ??= setTimeout(solveNow, LIVE_SOLVE_MS);
  else solveNow();
}

function stop(title: string, detail: string): void {
  engine.send({ type: "abort" });
  setBusy(false);
  status.announce(title, detail);
  status.end(source && "resume");
}

function open(chosen: Source | undefined, isEdit: boolean): void {
  source = chosen;
  sourceKey++;
  if (!isEdit) {
    isNewCase = true;
    settings.reset();
    results.clear();
    status.announce("Opening the case…");
    status.end();
    picker.files.pointAt(undefined);
  }
  byId("file-guide").hidden = source !== undefined;
  if (source) solveNow();
  else stop("No files yet", "Drop them on this page, or choose them below.");
}

function receive(event: EngineEvent): void {
  switch (event.type) {
    case "case":
      if (isNewCase) settings.value = event.summary.settings;
      isNewCase = false;
      caseNotes = event.summary.notes;
      settings.offerFor(event.summary);
      return picker.describe(event.summary);
    case "progress":
      return status.report(event.stage, event.progress);
    case "plan":
      hasPlan = true;
      status.solved(event.view);
      return results.show(event.view, caseNotes);
    case "model":
      return results.showModel(event.view);
    case "failure":
      hasPlan = false;
      results.clear();
      picker.files.pointAt(event.failure.option);
      byId("file-guide").hidden = source?.kind !== "files" || !isNewCase;
      return status.failed(event.failure);
    case "csv":
      return saveFile("plan.csv", event.file);
    case "done":
      if (!busy) return;
      if (queued) return solveNow();
      setBusy(false);
      return status.end(hasPlan ? "download" : undefined);
  }
}

byId("resume").onclick = solveNow;
byId("cancel").onclick = (): void =>
  stop("Cancelled", hasPlan || byId("answer").hidden ? "" : "The faded plan is from earlier settings.");
byId("download").onclick = (): void => {
  if (busy) return;
  setBusy(true);
  status.report("Writing the plan");
  engine.send({ type: "csv" });
};
picker.choose();
