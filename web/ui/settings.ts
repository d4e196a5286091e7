import type { CaseSummary, Settings } from "../engine/protocol.js";
import { rough } from "../format.js";
import { byId } from "./dom.js";

/** Round numbers about evenly spaced on a logarithmic scale, with 1 in the middle. */
const DECADE = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const STRENGTHS = [0, ...[100, 10, 1, 0.1].flatMap((unit) => DECADE.map((step) => step / unit)).slice(1), 100];

/** The congestion slider and the whole-numbers switch. */
export class SettingsPanel {
  private readonly slider = byId("strength", HTMLInputElement);
  private readonly integer = byId("integer", HTMLInputElement);

  constructor(onChange: () => void) {
    this.slider.max = String(STRENGTHS.length - 1);
    this.slider.oninput = this.integer.onchange = (): void => {
      this.label();
      onChange();
    };
  }

  get value(): Settings {
    return { strength: STRENGTHS[this.slider.valueAsNumber], integer: this.integer.checked };
  }

  set value({ strength, integer }: Settings) {
    this.slider.valueAsNumber = STRENGTHS.indexOf(strength);
    this.integer.checked = integer;
    this.label();
  }

  /** Until a case has been read, there is nothing to set. */
  reset(): void {
    this.value = { strength: 1, integer: false };
    this.slider.disabled = this.integer.disabled = true;
  }

  offerFor({ hasEntropy, hasWholeSizes, addedCongestion }: CaseSummary): void {
    this.slider.disabled = hasEntropy;
    this.integer.disabled = hasEntropy || !hasWholeSizes;
    if (this.integer.disabled) this.integer.checked = false;
    byId("strength-hint").textContent = hasEntropy
      ? "This case uses entropy, which takes the place of congestion."
      : addedCongestion
        ? `This case has no congestion of its own, so ×1 puts ${rough(addedCongestion)} on every route.`
        : "The more people share a route, the more each pays. ×1 is the case as given.";
    byId("integer-hint").textContent = hasEntropy
      ? "Entropy has no whole-number form."
      : hasWholeSizes
        ? "Nobody is split between places."
        : "This needs whole numbers of people and seats.";
  }

  private label(): void {
    const { strength } = this.value;
    byId("strength-value").textContent = strength ? `×${rough(strength)}` : "None";
    this.slider.ariaValueText = strength ? `${rough(strength)} times` : "None";
  }
}
