import type { CaseSummary, Settings } from "../engine/protocol.js";
import { button, byId, fill, h, numberIn } from "./dom.js";

type Limits = Pick<Settings, "maxCost" | "closed" | "kept">;

/** The longest trip, and the places that the visitor has closed or opened. */
export class WhatIfPanel {
  private readonly longest = byId("longest", HTMLInputElement);
  private readonly choices = new Map<number, { name: string; isOpen: boolean }>();
  private placesMayClose = false;

  constructor(private readonly onChange: () => void) {
    this.longest.onchange = onChange;
    // On a phone, the results come first.
    byId("what-if", HTMLDetailsElement).open = matchMedia("(min-width: 861px)").matches;
  }

  get value(): Limits {
    const those = (isOpen: boolean): number[] =>
      [...this.choices].filter(([, choice]) => choice.isOpen === isOpen).map(([place]) => place);
    return { maxCost: numberIn(this.longest), closed: those(false), kept: those(true) };
  }

  set value({ maxCost }: Limits) {
    this.longest.value = String(maxCost ?? "");
    this.choices.clear();
    this.draw();
  }

  offerFor(summary: CaseSummary): void {
    this.placesMayClose = summary.placesMayClose;
  }

  /** Closes an open place, or opens a closed one. */
  toggle(place: number, name: string, isOpen: boolean): void {
    // Where the solver chooses the places, undoing a closure would leave it free to close the place again.
    if (isOpen || this.placesMayClose) this.choices.set(place, { name, isOpen: !isOpen });
    else this.choices.delete(place);
    this.changed();
  }

  /** A setting that leaves no plan can only be undone here. */
  reveal(): void {
    if (this.choices.size || this.longest.value) byId("what-if", HTMLDetailsElement).open = true;
  }

  private changed(): void {
    this.draw();
    this.onChange();
  }

  private draw(): void {
    const rows = [...this.choices].map(([place, { name, isOpen }]) => {
      const undo = (): void => {
        this.choices.delete(place);
        this.longest.focus({ preventScroll: true });
        this.changed();
      };
      const text = `${name} is ${isOpen ? "kept open" : "closed"}`;
      return h("li", { class: "spread" }, text, button("Undo", undo, { class: "link", "aria-label": `Undo: ${text}` }));
    });
    fill(byId("place-choices"), ...rows);
  }
}
