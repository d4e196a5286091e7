import { flowMap, flowMapLegend } from "../charts/flow-map.js";
import { heatmap, heatmapLegend, largestShare } from "../charts/heatmap.js";
import type { ModelName, ModelView, PlanView } from "../engine/protocol.js";
import { duration, headline, whole } from "../format.js";
import { byId, fill, h } from "./dom.js";
import { excess } from "./figures.js";
import { STATUS_WORDS } from "./status.js";

const MODELS: Record<ModelName, [title: string, idea: string]> = {
  linear: ["Linear", "Ignores congestion"],
  homogeneous: ["Homogeneous", "The same congestion everywhere"],
  heterogeneous: ["Heterogeneous", "Each route's own congestion"],
  entropic: ["Entropic", "Spreads people over all routes"],
};

/** The four models' plans, on one scale. */
export class ModelsPanel {
  private readonly form = byId("models-form", HTMLSelectElement);
  private views: Partial<Record<ModelName, ModelView>> = {};
  /** The models that have yet to catch up with `own`. */
  private readonly pending = new Set<string>();
  private own?: PlanView;

  constructor() {
    this.form.onchange = (): void => this.draw();
  }

  reset(): void {
    this.views = {};
  }

  expect(own: PlanView): void {
    this.own = own;
    for (const model of Object.keys(MODELS)) this.pending.add(model);
  }

  add(view: ModelView): void {
    this.views[view.model] = view;
    this.pending.delete(view.model);
  }

  draw(): void {
    const { own } = this;
    if (!own) return;
    this.form.hidden = !own.map;
    const asMaps = own.map && this.form.value === "map";
    const topShare = Math.max(
      ...[own, ...Object.values(this.views).map(({ picture }) => picture ?? own)].map(({ heatmap }) =>
        largestShare(heatmap),
      ),
    );

    const list = byId("model-list");
    list.classList.toggle(
      "wide",
      !asMaps && own.heatmap.columns.labels.length > 4 && own.heatmap.columns.labels.length <= 12,
    );
    const slots = Object.keys(MODELS).map((model) => h("div", { class: "picture", "data-model": model }));
    fill(list, ...(Object.keys(MODELS) as ModelName[]).map((model, k) => this.card(model, own, slots[k])));
    const width = slots[0].clientWidth;
    for (const slot of slots) {
      const picture = this.views[slot.dataset.model as ModelName]?.picture;
      if (!picture) continue;
      fill(
        slot,
        asMaps ? flowMap(picture.map!, { width, compact: true }) : heatmap(picture.heatmap, width, topShare, true),
      );
    }
    fill(byId("models-legend"), asMaps ? flowMapLegend(own.map!) : heatmapLegend(own.heatmap, topShare));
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
        picture && fact("Real cost", headline(picture.cost)),
        picture && fact("Extra cost", pending ? "…" : excess(picture.cost, own.cost)),
        picture && fact("Routes in use", whole(picture.routesUsed)),
        picture && fact(STATUS_WORDS[picture.status], duration(picture.seconds)),
      ),
      h("p", { class: "hint" }, view ? view.note : "Not solved yet."),
    );
  }
}
