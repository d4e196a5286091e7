import { heatmap, heatmapLegend, largestShare } from "../charts/heatmap.js";
import type { ModelView, PlanView } from "../engine/protocol.js";
import { byId, fill, h } from "./dom.js";
import { drawFigures, drawGains } from "./figures.js";
import { drawChanges, drawTrips } from "./findings.js";
import { MapCard } from "./map-card.js";
import { ModelsPanel } from "./models.js";
import { PlacesTable } from "./places.js";

/** The figures, and the two tabs beneath them. */
export class Results {
  private readonly answer = byId("answer");
  private readonly tabs = [byId("plan-tab"), byId("models-tab")];
  private readonly map: MapCard;
  private readonly places: PlacesTable;
  private readonly models = new ModelsPanel();
  view?: PlanView;
  private frame = 0;

  constructor(onCompare: () => void, onToggle: (place: number, name: string, isOpen: boolean) => void) {
    const pick = (place: number): void => {
      const { names, open } = this.view!.findings.places;
      onToggle(place, names[place], open[place]);
    };
    this.map = new MapCard(pick);
    this.places = new PlacesTable(pick);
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
    const notes = [...caseNotes, ...view.findings.cautions];
    byId("notes").hidden = !notes.length;
    fill(byId("notes"), ...notes.map((note) => h("li", {}, note)));
    drawFigures(view);
    drawGains(view);
    drawChanges(view.findings);
    this.places.show(view.findings.places, view.findings.unit);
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
    drawTrips(view.findings);
    const [box, cells] = [byId("heatmap"), view.heatmap];
    const topShare = largestShare(cells);
    fill(box, heatmap(cells, box.clientWidth, topShare, false), heatmapLegend(cells, topShare, false));
  }
}
