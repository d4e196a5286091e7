import { heatmap, heatmapLegend, largestShare } from "../charts/heatmap.js";
import type { ModelView, PlanView } from "../engine/protocol.js";
import { amount, gap } from "../format.js";
import { byId, fill, h } from "./dom.js";
import { drawFigures, drawGains } from "./figures.js";
import { MapCard } from "./map-card.js";
import { ModelsPanel } from "./models.js";
import { PlacesTable } from "./places.js";

function notesOn({ warnings, unserved, placed, status, marginalError }: PlanView): string[] {
  const notes = [...warnings];
  if (unserved > 1e-9 * placed) notes.push(`This plan leaves ${amount(unserved)} of the people without a place.`);
  if (status !== "optimal" && marginalError > 1e-9) {
    notes.push(`This plan is unfinished: it misses the numbers of people and seats by ${gap(marginalError)}.`);
  }
  return notes;
}

/** The figures, and the two tabs beneath them. */
export class Results {
  private readonly answer = byId("answer");
  private readonly tabs = [byId("plan-tab"), byId("models-tab")];
  private readonly map = new MapCard();
  private readonly places = new PlacesTable();
  private readonly models = new ModelsPanel();
  private view?: PlanView;
  private frame = 0;

  constructor(onCompare: () => void) {
    const select = (chosen: HTMLElement): void => {
      for (const tab of this.tabs) {
        tab.ariaSelected = String(tab === chosen);
        tab.tabIndex = tab === chosen ? 0 : -1;
        byId(tab.getAttribute("aria-controls")!).hidden = tab !== chosen;
      }
      chosen.focus();
      this.redraw();
      if (this.comparing) onCompare();
    };
    this.tabs.forEach((tab, k) => {
      tab.onclick = (): void => select(tab);
      tab.onkeydown = ({ key }): void => void (/^Arrow(Left|Right)$/.test(key) && select(this.tabs[1 - k]));
    });
    let width = 0;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width !== width) this.redraw();
      width = contentRect.width;
    }).observe(byId("results"));
  }

  get comparing(): boolean {
    return !byId("models").hidden;
  }

  /** Greys out a plan that no longer answers to the controls. */
  set stale(stale: boolean) {
    this.answer.classList.toggle("stale", stale);
  }

  clear(): void {
    this.view = undefined;
    this.answer.hidden = byId("notes").hidden = true;
    this.map.reset();
    this.places.reset();
    this.models.reset();
  }

  show(view: PlanView, caseNotes: string[]): void {
    this.view = view;
    this.answer.hidden = this.stale = false;
    const notes = [...caseNotes, ...notesOn(view)];
    byId("notes").hidden = !notes.length;
    fill(byId("notes"), ...notes.map((note) => h("li", {}, note)));
    drawFigures(view);
    drawGains(view);
    this.places.show(view.places);
    this.models.expect(view);
    this.redraw();
  }

  showModel(view: ModelView): void {
    this.models.add(view);
    this.redraw();
  }

  /** Charts are drawn once a frame at most, however fast the answers come. */
  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      if (this.view && this.comparing) this.models.draw();
      else if (this.view) this.drawCharts(this.view);
    });
  }

  private drawCharts(view: PlanView): void {
    byId("plan").classList.toggle("mapless", !view.map);
    this.map.draw(view);
    const [box, cells] = [byId("heatmap"), view.heatmap];
    const topShare = largestShare(cells);
    fill(box, heatmap(cells, box.clientWidth, topShare, false), heatmapLegend(cells, topShare, false));
  }
}
