import { flowMap, flowMapLegend } from "../../src/report/charts/flow-map.js";
import { heatmap, heatmapLegend, isTable, largestShare } from "../charts/heatmap.js";
import type { ModelName, ModelView, PlanPicture, PlanView } from "../engine/protocol.js";
import { duration, headline, whole, withUnit } from "../../src/report/format.js";
import { byId, fill, h } from "./dom.js";
import { excess } from "./figures.js";
import { STATUS_WORDS } from "./status.js";

const MODELS: Record<ModelName, [title: string, idea: string]> = {
  linear: ["Linear", "Ignores congestion"],
  homogeneous: ["Homogeneous", "The same congestion everywhere"],
  heterogeneous: ["Heterogeneous", "Each route's own congestion"],
  entropic: ["Entropic", "Spreads people over all routes"],
};

const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

/** The four models' plans, on one scale. */
export class ModelsPanel {
  private readonly form = byId("models-form", HTMLSelectElement);
  private views: Partial<Record<ModelName, ModelView>> = {};
  /** The models that have yet to catch up with `own`. */
  private readonly pending = new Set<ModelName>();
  /** The plans arrive one by one, and each is drawn once. */
  private readonly charts = new WeakMap<PlanPicture, { look: string; chart: Element }>();
  private own?: PlanView;

  constructor() {
    this.form.onchange = (): void => this.draw();
  }

  reset(): void {
    this.views = {};
  }

  expect(own: PlanView): void {
    this.own = own;
    for (const model of MODEL_NAMES) this.pending.add(model);
  }

  add(view: ModelView): void {
    this.views[view.model] = view;
    this.pending.delete(view.model);
  }

  draw(): void {
    const { own } = this;
    if (!own) return;
    this.form.hidden = !own.map;
    const map = this.form.value === "map" ? own.map : undefined;
    const pictures = MODEL_NAMES.map((model) => this.views[model]?.picture);
    const topShare = Math.max(...pictures.map((picture) => largestShare((picture ?? own).heatmap)));
    const slots = MODEL_NAMES.map(() => h("div"));

    const list = byId("model-list");
    list.classList.toggle("wide", !map && isTable(own.heatmap) && own.heatmap.columns.labels.length > 4);
    fill(list, ...MODEL_NAMES.map((model, k) => this.card(model, own, slots[k])));
    const width = slots[0].clientWidth;
    const look = `${width} ${map ? "map" : topShare}`;
    pictures.forEach((picture, k) => {
      if (!picture) return;
      if (this.charts.get(picture)?.look !== look) {
        const chart = map
          ? flowMap(document, picture.map!, { width, compact: true })
          : heatmap(picture.heatmap, width, topShare, true);
        this.charts.set(picture, { look, chart });
      }
      fill(slots[k], this.charts.get(picture)!.chart);
    });
    fill(byId("models-legend"), map ? flowMapLegend(document, map, true) : heatmapLegend(own.heatmap, topShare, true));
  }

  private card(model: ModelName, own: PlanView, slot: HTMLElement): HTMLElement {
    const [title, idea] = MODELS[model];
    const view = this.views[model];
    const picture = view?.picture;
    const pending = this.pending.has(model);
    const fact = (label: string, value: string): HTMLElement => h("div", {}, h("dt", {}, label), h("dd", {}, value));
    return h(
      "article",
      { "aria-label": title, "aria-busy": String(pending) },
      h("header", {}, h("h3", {}, title), h("p", { class: "hint" }, idea)),
      slot,
      h(
        "dl",
        {},
        picture && fact("Total cost", withUnit(headline(picture.cost), own.findings.unit)),
        picture && fact("Extra cost", pending ? "…" : excess(picture.cost, own.cost)),
        picture && fact("Routes in use", whole(picture.routesUsed)),
        picture && fact(STATUS_WORDS[picture.status], duration(picture.seconds)),
      ),
      h("p", { class: "hint" }, view ? view.note : "Not solved yet."),
    );
  }
}
