import type { CaseSummary, EditableTable, Source } from "../engine/protocol.js";
import { amount, count } from "../../src/report/format.js";
import { MAX_TOWN_SIDE } from "../limits.js";
import { byId, fill, h } from "./dom.js";
import { Editor, starterTable } from "./editor.js";
import { FilesPanel } from "./files.js";
import type { TodayPanel } from "./today.js";

/** No source means that the visitor has yet to give files. An edit keeps the settings and the plan on view. */
export type SourceListener = (source: Source | undefined, isEdit: boolean) => void;

/** All the ways to a case: the menu, the town's size, files and the editor. */
export class CasePicker {
  readonly files = new FilesPanel({
    onChange: (today) => this.choose("files", today),
    onReplace: () => this.today.set(undefined),
    onToday: (file) => this.today.choose({ file }),
  });
  private readonly menu = byId("case", HTMLSelectElement);
  private readonly townSize = [byId("town-groups", HTMLInputElement), byId("town-places", HTMLInputElement)];
  private readonly editor = new Editor((table) => this.edited(table));
  /** Kept while other cases are looked at, so that no typing is lost. */
  private readonly ownTable = starterTable();
  private townSeed = 1;
  private chosen?: string;

  constructor(
    private readonly onSource: SourceListener,
    private readonly today: TodayPanel,
  ) {
    this.menu.onchange = (): void => this.choose(this.menu.value);
    for (const input of this.townSize) input.max = String(MAX_TOWN_SIDE);
    byId("town", HTMLFormElement).onsubmit = (event): void => {
      event.preventDefault();
      this.townSeed++;
      today.set(undefined);
      onSource(this.town(), false);
    };
  }

  choose(choice = this.menu.value, today?: File): void {
    // Today's assignment belongs to one case.
    if (today || choice !== this.chosen) this.today.set(today && { file: today });
    this.chosen = choice;
    this.menu.value = choice;
    const [kind, ...size] = choice.split("/");
    byId("town").hidden = kind !== "town";
    byId("files").hidden = kind !== "files";
    this.editor.show(kind === "table" ? this.ownTable : undefined);
    this.describe(undefined);
    if (kind === "town") {
      this.townSize.forEach((input, k) => (input.value = size[k]));
      this.townSeed = 1;
      this.onSource(this.town(), false);
    } else if (kind === "table") this.onSource({ kind, table: this.ownTable }, false);
    else if (kind === "files") this.onSource(this.files.source, false);
    else this.onSource({ kind: "example", name: choice }, false);
  }

  describe(summary: CaseSummary | undefined): void {
    const paragraphs = summary?.description.split("\n").filter(Boolean) ?? [];
    fill(byId("case-description"), ...paragraphs.map((text) => h("p", { class: "hint" }, text)));
    byId("case-description").parentElement!.hidden = !paragraphs.length;
    byId("case-size").textContent = summary
      ? `${amount(summary.people)} people in ${count(summary.groups, "group")}, and ${amount(summary.seats)} seats at ${count(summary.places, "place")}.`
      : "";
    this.files.showReadings(summary?.readings ?? []);
    if (summary?.editable && byId("editor").hidden) this.editor.show(summary.editable);
  }

  private town(): Source {
    const [groups, places] = this.townSize.map((input) => input.valueAsNumber);
    return { kind: "town", groups, places, seed: this.townSeed };
  }

  private edited(table: EditableTable): void {
    const description = table.description ?? "Changed by you. Choose another case and come back to undo the changes.";
    const { supply, demand } = table.problem;
    const hasMap = table.locations?.supply.length === supply.length && table.locations.demand.length === demand.length;
    const edited = { ...table, description, locations: hasMap ? table.locations : undefined };
    this.onSource({ kind: "table", table: edited }, true);
  }
}
