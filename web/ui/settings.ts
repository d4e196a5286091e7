import type { CaseSummary, Settings } from "../engine/protocol.js";
import { rough } from "../../src/report/format.js";
import { byId, numberIn } from "./dom.js";
import { WhatIfPanel } from "./what-if.js";

/** Round numbers about evenly spaced on a logarithmic scale, with 1 in the middle. */
const DECADE = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const STRENGTHS = [0, ...[100, 10, 1, 0.1].flatMap((unit) => DECADE.map((step) => step / unit)).slice(1), 100];

const DEFAULTS: Settings = { strength: 1, integer: false, fitted: false, closed: [], kept: [] };

/** Every control that changes the plan or its report. */
export class SettingsPanel {
  readonly whatIf: WhatIfPanel;
  private readonly slider = byId("strength", HTMLInputElement);
  private readonly doublesAt = byId("doubles-at", HTMLInputElement);
  private readonly fitted = byId("fitted", HTMLInputElement);
  private readonly integer = byId("integer", HTMLInputElement);
  private readonly unit = byId("unit", HTMLInputElement);
  private readonly within = byId("within", HTMLInputElement);
  private summary?: CaseSummary;

  constructor(onChange: () => void) {
    this.whatIf = new WhatIfPanel(onChange);
    this.slider.max = String(STRENGTHS.length - 1);
    const changed = (): void => {
      this.label();
      onChange();
    };
    this.slider.oninput = this.integer.onchange = this.unit.onchange = this.within.onchange = changed;
    // Each replaces the other, and is first shown at its full strength.
    this.doublesAt.onchange = this.fitted.onchange = ({ target }): void => {
      if (target === this.fitted) this.doublesAt.value = "";
      else this.fitted.checked = false;
      const isOwn = !this.fitted.checked && !numberIn(this.doublesAt);
      this.slider.valueAsNumber = STRENGTHS.indexOf(isOwn && this.summary?.addedCongestion ? 0 : 1);
      changed();
    };
  }

  get value(): Settings {
    return {
      strength: STRENGTHS[this.slider.valueAsNumber],
      integer: this.integer.checked,
      doublesAt: numberIn(this.doublesAt),
      fitted: this.fitted.checked,
      unit: this.unit.value.trim() || undefined,
      within: numberIn(this.within),
      ...this.whatIf.value,
    };
  }

  set value(settings: Settings) {
    this.slider.valueAsNumber = STRENGTHS.indexOf(settings.strength);
    this.integer.checked = settings.integer;
    this.fitted.checked = settings.fitted;
    this.doublesAt.value = this.unit.value = this.within.value = "";
    this.whatIf.value = settings;
    this.label();
  }

  /** Until a case has been read, there is nothing to set. */
  reset(): void {
    this.summary = undefined;
    this.value = DEFAULTS;
    this.slider.disabled = this.integer.disabled = this.doublesAt.disabled = true;
  }

  offerFor(summary: CaseSummary): void {
    const { hasEntropy, hasWholeSizes, unit } = (this.summary = summary);
    this.slider.disabled = this.doublesAt.disabled = this.fitted.disabled = hasEntropy;
    this.integer.disabled = hasEntropy || !hasWholeSizes;
    if (this.integer.disabled) this.integer.checked = false;
    byId("unit-label").hidden = unit !== "";
    this.whatIf.offerFor(summary);
    this.label();
  }

  /** Without flows, there is nothing to fit. */
  stopFitting(): void {
    this.fitted.checked = false;
    this.label();
  }

  private label(): void {
    const { strength, integer, doublesAt, fitted, unit = this.summary?.unit } = this.value;
    byId("strength-value").textContent = strength ? `×${rough(strength)}` : "None";
    this.slider.ariaValueText = strength ? `${rough(strength)} times` : "None";
    for (const label of document.querySelectorAll(".unit")) label.textContent = unit ?? "";
    const { hasEntropy, hasWholeSizes = true, addedCongestion } = this.summary ?? {};
    let congestion = "The more people share a route, the longer it feels. ×1 is the case as given.";
    if (hasEntropy) congestion = "This case uses entropy, which takes the place of congestion.";
    else if (fitted) congestion = "×1 is the congestion fitted to today's flows.";
    else if (doublesAt) congestion = "×1 is the number below. Empty it to go back to the case as given.";
    else if (addedCongestion) {
      congestion = `This case has no congestion of its own, so ×1 puts ${rough(addedCongestion)} on every route.`;
    }
    byId("strength-hint").textContent = congestion;
    let numbers = integer
      ? "Each route carries a whole number of people."
      : "A route may carry a fraction of a person.";
    if (hasEntropy) numbers = "Entropy has no whole-number form.";
    else if (!hasWholeSizes) numbers = "This needs whole numbers of people and seats.";
    byId("integer-hint").textContent = numbers;
  }
}
