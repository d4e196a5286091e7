import { flowMap, flowMapLegend, type Focus } from "../../src/report/charts/flow-map.js";
import type { Position } from "../../src/report/geography.js";
import type { FlowMap } from "../../src/report/map.js";
import type { PlanView } from "../engine/protocol.js";
import { byId, fill } from "./dom.js";

/** The map shows at least this share of the whole area's span around a place. */
const LEAST_REACH = 0.06;

/** A square around a place that takes in the routes to it. */
function surroundings({ bundles, bounds }: FlowMap, [x, y]: Position): Focus {
  let reach = LEAST_REACH * Math.max(bounds[1][0] - bounds[0][0], bounds[1][1] - bounds[0][1]);
  for (const { ends } of bundles) {
    for (let k = 0; k < ends.length; k += 4) {
      if (ends[k + 2] !== x || ends[k + 3] !== y) continue;
      reach = Math.max(reach, 1.15 * Math.abs(ends[k] - x), 1.15 * Math.abs(ends[k + 1] - y));
    }
  }
  return {
    at: [x, y],
    bounds: [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ],
  };
}

/** The flow map, with a menu that zooms to a place. */
export class MapCard {
  private readonly menu = byId("map-zoom", HTMLSelectElement);
  private view?: PlanView;
  /** Fixed when the place is chosen, so that the map holds still while the slider moves. */
  private focus?: Focus;

  constructor(private readonly onPick: (place: number) => void) {
    this.menu.onchange = (): void => {
      const { map } = this.view!;
      const place = map!.places.find(({ index }) => String(index) === this.menu.value);
      this.focus = place && surroundings(map!, place.at);
      this.draw(this.view!);
    };
  }

  reset(): void {
    this.focus = undefined;
    fill(this.menu);
  }

  draw(view: PlanView): void {
    const { map } = (this.view = view);
    byId("map-card").hidden = !map;
    if (!map) return;
    if (!this.menu.length) {
      const { compare } = new Intl.Collator("en", { numeric: true });
      const options = map.places.map(({ name, index }) => new Option(name, String(index)));
      fill(this.menu, new Option("Whole area", ""), ...options.sort((a, b) => compare(a.text, b.text)));
    }
    const box = byId("map");
    const layout = { width: box.clientWidth, focus: this.focus, onPick: this.onPick };
    fill(box, flowMap(document, map, layout), flowMapLegend(document, map));
  }
}
