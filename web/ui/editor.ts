import type { EditableTable } from "../engine/protocol.js";
import { MAX_TABLE_SIDE } from "../limits.js";
import { button, byId, fill, h, headRow, scrolling } from "./dom.js";

/** Long enough to type the next digit of a number. */
const TYPING_PAUSE_MS = 300;
const EDITED_FIELDS = ["supply", "demand", "cost", "congestion"];

export function starterTable(): EditableTable {
  return {
    description: "Your own numbers. Add or remove groups and places, and rename them as you like.",
    groupNames: ["North", "Centre", "South"],
    placeNames: ["Clinic A", "Clinic B", "Clinic C"],
    problem: {
      supply: [40, 60, 20],
      demand: [40, 40, 40],
      cost: [
        [2, 6, 12],
        [5, 2, 6],
        [12, 7, 2],
      ],
      congestion: [
        [0.2, 0.1, 0.1],
        [0.1, 0.3, 0.1],
        [0.1, 0.1, 0.2],
      ],
    },
  };
}

/** Edits a small case in place. */
export class Editor {
  private table?: EditableTable;
  private pause?: ReturnType<typeof setTimeout>;

  constructor(private readonly onChange: (table: EditableTable) => void) {}

  show(table: EditableTable | undefined): void {
    clearTimeout(this.pause);
    this.table = table;
    byId("editor").hidden = !table;
    if (!table) return;
    this.drawTables(table);
    // Any other list or matrix of the case would be left with the wrong size.
    const resizable = Object.entries(table.problem).every(
      ([field, value]) => EDITED_FIELDS.includes(field) || typeof value !== "object",
    );
    fill(byId("editor-actions"), ...(resizable ? this.resizeButtons(table) : []));
  }

  private changed(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.onChange(this.table!), TYPING_PAUSE_MS);
  }

  private numberCell(list: number[], index: number, label: string, whenEmpty = 0): HTMLElement {
    const placeholder = whenEmpty === Infinity ? "closed" : "0";
    const input = h("input", { type: "number", step: "any", placeholder, "aria-label": label });
    if (list[index] !== Infinity) input.valueAsNumber = list[index];
    input.oninput = (): void => {
      list[index] = input.value || input.validity.badInput ? input.valueAsNumber : whenEmpty;
      this.changed();
    };
    return h("td", {}, input);
  }

  private nameInput(names: string[], index: number, label: string): HTMLElement {
    const input = h("input", { value: names[index], "aria-label": label, class: "name" });
    input.oninput = (): void => {
      names[index] = input.value;
      byId("editor-tables").lastElementChild!.replaceWith(this.congestionTable(this.table!));
      this.changed();
    };
    return input;
  }

  private costTable({ groupNames, placeNames, problem }: EditableTable): HTMLElement {
    const { supply, demand, cost } = problem;
    const rows = cost.map((row, i) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, this.nameInput(groupNames, i, `Name of group ${i + 1}`)),
        ...row.map((_, j) => this.numberCell(row, j, `Cost from group ${i + 1} to place ${j + 1}`, Infinity)),
        this.numberCell(supply, i, `People in group ${i + 1}`),
      ),
    );
    const seats = demand.map((_, j) => this.numberCell(demand, j, `Seats at place ${j + 1}`));
    const names = placeNames.map((_, j) => this.nameInput(placeNames, j, `Name of place ${j + 1}`));
    const foot = h("tfoot", {}, h("tr", {}, h("th", { scope: "row" }, "Seats"), ...seats));
    return scrolling(
      "Costs",
      h("table", { class: "costs" }, headRow("Cost", ...names, "People"), h("tbody", {}, ...rows), foot),
    );
  }

  private congestionTable({ groupNames, placeNames, problem }: EditableTable): HTMLElement {
    const rows = problem.congestion.map((row, i) => {
      const cells = row.map((_, j) => this.numberCell(row, j, `Congestion from group ${i + 1} to place ${j + 1}`));
      return h("tr", {}, h("th", { scope: "row" }, groupNames[i]), ...cells);
    });
    return scrolling("Congestion", h("table", {}, headRow("Congestion", ...placeNames), h("tbody", {}, ...rows)));
  }

  private drawTables(table: EditableTable): void {
    fill(byId("editor-tables"), this.costTable(table), this.congestionTable(table));
  }

  /** A new group or place starts as a copy of the last one. */
  private resizeButtons(table: EditableTable): HTMLElement[] {
    const { groupNames, placeNames, problem } = table;
    const { supply, demand, cost, congestion } = problem;
    const sides = [
      { noun: "Group", names: groupNames, lists: (): unknown[][] => [supply, cost, congestion] },
      { noun: "Place", names: placeNames, lists: (): unknown[][] => [demand, ...cost, ...congestion] },
    ];
    return sides.flatMap(({ noun, names, lists }) => {
      const add = button(`Add a ${noun.toLowerCase()}`, () => {
        if (names.length === MAX_TABLE_SIDE) return;
        names.push(`${noun} ${names.length + 1}`);
        for (const list of lists()) list.push(structuredClone(list.at(-1)));
        resized();
      });
      const remove = button(`Remove the last ${noun.toLowerCase()}`, () => {
        if (names.length === 1) return;
        for (const list of [names, ...lists()]) list.pop();
        resized();
      });
      const markLimits = (): void => {
        add.ariaDisabled = String(names.length === MAX_TABLE_SIDE);
        remove.ariaDisabled = String(names.length === 1);
      };
      const resized = (): void => {
        markLimits();
        this.drawTables(table);
        this.changed();
      };
      markLimits();
      return [add, remove];
    });
  }
}
