import type { TodaySource, TodayView } from "../engine/protocol.js";
import { byId, fill, h } from "./dom.js";

/** Today's assignment: a file of the visitor's, or a plan that the page made earlier. */
export class TodayPanel {
  source?: TodaySource;
  /** Changes whenever `source` does. */
  key = 0;

  constructor(private readonly onChange: () => void) {
    const input = byId("today-input", HTMLInputElement);
    byId("today-open").onclick = (): void => input.click();
    input.onchange = (): void => {
      const [file] = input.files!;
      input.value = "";
      if (file) this.choose({ file });
    };
    byId("today-remove").onclick = (): void => {
      this.choose(undefined);
      byId("today-open").focus();
    };
  }

  choose(source: TodaySource | undefined): void {
    this.set(source);
    this.onChange();
  }

  set(source: TodaySource | undefined): void {
    this.source = source;
    this.key++;
    byId("today-chosen").hidden = !source;
    byId("today-name").textContent = source && "file" in source ? source.file.name : "An earlier plan";
    this.show({ isRead: false, isFitted: false, remarks: [] });
  }

  show({ isRead, remarks, fault }: TodayView): void {
    byId("fit-switch").hidden = !isRead;
    fill(byId("today-remarks"), ...remarks.map((remark) => h("li", {}, remark)));
    byId("today-fault").textContent = fault ?? "";
    if (fault) byId("what-if", HTMLDetailsElement).open = true;
  }
}
