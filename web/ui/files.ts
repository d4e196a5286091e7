import type { ReadOptions } from "hqot/io";
import { likelyRole } from "../../src/io/tables/file-names.js";
import { guessRole } from "../../src/io/tables/vocabulary.js";
import type { FileRole, FilesSource } from "../engine/protocol.js";
import { button, byId, fill, h } from "./dom.js";

const ROLE_LABELS: Record<FileRole | "today", string> = {
  supply: "Groups and their people (supply)",
  demand: "Places and their seats (demand)",
  cost: "Cost of each route",
  congestion: "Congestion of each route",
  routes: "List of allowed routes",
  capacity: "Capacity of each route",
  fixedCost: "Fixed cost of each route",
  openingCost: "Cost of opening each route",
  crowding: "Crowding of each place",
  unservedCost: "Cost of leaving people out",
  supplyPoints: "Coordinates of the groups",
  demandPoints: "Coordinates of the places",
  congestionPerGroup: "Congestion of each group",
  congestionPerPlace: "Congestion of each place",
  forbidden: "List of forbidden routes",
  minimumFlow: "Fewest people on each used route",
  minimumLoad: "Fewest people at each open place",
  supplyPenalty: "Penalty for missing each group's size",
  demandPenalty: "Penalty for missing each place's size",
  placeOpeningCost: "Cost of opening each place",
  mustOpen: "Places that must be open",
  today: "Today's assignment",
  flows: "Observed flows and costs, as a whole case",
};

/** A router's table is JSON too, and is told from a whole case by its name. */
const holdsWholeCase = ({ name }: File): boolean =>
  /\.xlsx$/i.test(name) || (/\.json$/i.test(name) && !/cost|osrm|table|matrix|duration|distance/i.test(name));

const isNamed = ({ name }: File, words: string): boolean =>
  !guessRole(name) && new RegExp(`(?<!\\p{L})(${words})(?!\\p{L}).*\\.(csv|tsv|txt)$`, "iu").test(name);
const holdsToday = (file: File): boolean => isNamed(file, "today|current|actual|hoy");
const holdsFlows = (file: File): boolean => holdsToday(file) || isNamed(file, "observed|flows?|flujos?|migration");

export interface FilesListener {
  /** @param today A file of today's assignment that came with the others. */
  onChange(today?: File): void;
  /** The files that were open have been replaced by those of another case. */
  onReplace(): void;
  onToday(file: File): void;
}

/** The visitor's files, chosen or dropped, and how to read them. */
export class FilesPanel {
  private readonly form = byId("reading-options", HTMLFormElement);
  private files: FilesSource["files"] = [];

  constructor(private readonly listener: FilesListener) {
    const input = byId("file-input", HTMLInputElement);
    byId("choose-files").onclick = byId("add-files").onclick = (): void => input.click();
    input.onchange = (): void => {
      this.add([...input.files!]);
      // Otherwise a corrected file of the same name would not count as a change.
      input.value = "";
    };
    this.form.onchange = (): void => listener.onChange();
    this.form.onsubmit = (event): void => event.preventDefault();
    this.acceptDrops();
  }

  get source(): FilesSource | undefined {
    if (!this.files.length) return undefined;
    const chosen = [...new FormData(this.form)].filter(([, value]) => value);
    const { balance, skipTotals, ...options } = Object.fromEntries(chosen);
    return {
      kind: "files",
      files: this.files,
      options: { ...(options as ReadOptions), skipTotals: Boolean(skipTotals) },
      balance: balance as FilesSource["balance"],
    };
  }

  /** Which columns were read as what. */
  showReadings(readings: string[]): void {
    byId("readings").hidden = !readings.length;
    fill(byId("readings"), h("h3", {}, "Read as"), h("ul", {}, ...readings.map((reading) => h("li", {}, reading))));
  }

  /** Marks the reading option that would settle a failure, or none. */
  pointAt(option: string | undefined): void {
    for (const control of this.form.querySelectorAll("[name]")) {
      const wanted = control.getAttribute("name") === option;
      control.ariaInvalid = String(wanted);
      if (wanted) byId("reading", HTMLDetailsElement).open = true;
    }
  }

  private acceptDrops(): void {
    const veil = byId("drop-veil");
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    document.ondragover = (event): void => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      veil.hidden = false;
    };
    veil.ondragleave = veil.onclick = (): void => void (veil.hidden = true);
    document.ondrop = (event): void => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      veil.hidden = true;
      this.add([...event.dataTransfer!.files]);
    };
  }

  private add(files: File[]): void {
    if (!files.length) return;
    const showsExample = byId("files").hidden;
    if (showsExample && files.length === 1 && holdsToday(files[0])) return this.listener.onToday(files[0]);
    const earlier = this.files;
    const joins = files.length === 1 && !holdsWholeCase(files[0]);
    const kept = joins ? earlier.filter(({ file }) => file.name !== files[0].name) : [];
    const roleOf = (added: File): FileRole | undefined =>
      earlier.find(({ file }) => file.name === added.name)?.role ?? (holdsFlows(added) ? "flows" : undefined);
    const all = [...kept, ...files.map((file) => ({ file, role: roleOf(file) }))];
    // Beside lists of groups and places, flows are today's assignment. Without, they are the case.
    const hasLists = all.some(({ file, role }) => role !== "flows" && (role ?? likelyRole(file.name)) !== "cost");
    const today = hasLists ? all.find(({ role }) => role === "flows") : undefined;
    if (today && joins && today.file === files[0] && !showsExample) return this.listener.onToday(today.file);
    // What was decided about other files must not be applied to these unasked.
    if (!joins) {
      this.form.reset();
      this.listener.onReplace();
    }
    this.setFiles(
      all.filter((entry) => entry !== today),
      today?.file,
    );
    byId("files").scrollIntoView({ block: "nearest" });
  }

  private setFiles(files: FilesSource["files"], today?: File): void {
    this.files = files;
    if (!files.length) this.form.reset();
    fill(byId("file-list"), ...files.map((entry) => this.row(entry)));
    this.listener.onChange(today);
  }

  private row(entry: FilesSource["files"][number]): HTMLElement {
    const { name } = entry.file;
    const roles = Object.entries(ROLE_LABELS).map(([role, label]) => new Option(label, role));
    const select = h(
      "select",
      { "aria-label": `What ${name} holds` },
      new Option("Tell from the file's name", ""),
      ...roles,
    );
    const others = (): FilesSource["files"] => this.files.filter((other) => other !== entry);
    select.value = entry.role ?? "";
    select.onchange = (): void => {
      if (select.value === "today") return this.setFiles(others(), entry.file);
      entry.role = (select.value as FileRole) || undefined;
      this.listener.onChange();
    };
    const remove = (): void => {
      this.setFiles(others());
      byId("add-files").focus();
    };
    const removeButton = button("Remove", remove, { class: "link", "aria-label": `Remove ${name}` });
    return h("li", {}, h("div", { class: "spread" }, h("span", {}, name), removeButton), select);
  }
}
