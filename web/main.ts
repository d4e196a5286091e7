import { pageOf } from "../src/report/files/page.js";
import { Engine } from "./engine/client.js";
import type { Command, EngineEvent, FileFormat, Source } from "./engine/protocol.js";
import { RacePanel } from "./race/panel.js";
import { CasePicker } from "./ui/case-picker.js";
import { byId, saveFile } from "./ui/dom.js";
import { Results } from "./ui/results.js";
import { SettingsPanel } from "./ui/settings.js";
import { StatusBar } from "./ui/status.js";
import { TodayPanel } from "./ui/today.js";

/** While the slider moves, a solve gets this long to show its plan before the newer setting replaces it. */
const LIVE_SOLVE_MS = 600;

const engine = new Engine(receive);
const status = new StatusBar();
const race = new RacePanel();
const settings = new SettingsPanel(solveSoon);
const results = new Results(solveSoon, (place, name, isOpen) => settings.whatIf.toggle(place, name, isOpen));
const today = new TodayPanel(solveSoon);
const picker = new CasePicker(open, today);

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
  byId("today-pin").ariaDisabled = String(busy || !hasPlan);
  race.yieldTo(busy);
  if (busy) status.begin();
}

function solveNow(): void {
  if (!source) return;
  setBusy(true);
  hasPlan = false;
  results.stale = true;
  const chosen = isNewCase ? undefined : settings.value;
  const request = { source, sourceKey, today: today.source, todayKey: today.key, settings: chosen };
  engine.send({ type: "plan", request: { ...request, compare: results.comparing } });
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
    case "today":
      if (!event.view.isRead) settings.stopFitting();
      return today.show(event.view);
    case "plan":
      byId("download-geojson").hidden = !event.view.map;
      hasPlan = true;
      status.solved(event.view);
      return results.show(event.view, caseNotes);
    case "model":
      return results.showModel(event.view);
    case "failure":
      hasPlan = false;
      results.clear();
      picker.files.pointAt(event.failure.option);
      if (event.sources) picker.files.showReadings(event.sources);
      byId("file-guide").hidden = source?.kind !== "files" || !isNewCase;
      settings.whatIf.reveal();
      return status.failed(event.failure);
    case "file":
      return saveFile(event.name, event.file);
    case "no-file":
      return status.warn(event.failure);
    case "pinned":
      return today.choose({ plan: event.plan });
    case "done":
      if (!busy) return;
      if (queued) return solveNow();
      setBusy(false);
      return status.end(hasPlan ? "downloads" : undefined);
  }
}

byId("resume").onclick = solveNow;
byId("cancel").onclick = (): void => {
  const detail = hasPlan || byId("answer").hidden ? "" : "The faded plan is from earlier settings.";
  // The worker may be ended, and its plan with it.
  hasPlan = false;
  stop("Cancelled", detail);
};

function askAboutPlan(command: Command): void {
  if (busy || !hasPlan) return;
  setBusy(true);
  engine.send(command);
}

byId("today-pin").onclick = (): void => askAboutPlan({ type: "pin" });
for (const format of ["csv", "xlsx", "geojson"] satisfies FileFormat[]) {
  byId(`download-${format}`).onclick = (): void => askAboutPlan({ type: "file", format });
}
byId("download-html").onclick = (): void => {
  if (busy || !results.view) return;
  const { findings, map } = results.view;
  saveFile("report.html", new Blob([pageOf(document, findings, map)], { type: "text/html" }));
};
picker.choose();
