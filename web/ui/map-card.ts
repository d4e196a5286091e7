import { flowMap, flowMapLegend, type Focus } from "../charts/flow-map.js";
import type { FlowMap, PlanView } from "../engine/protocol.js";
import { whole } from "../format.js";
import { byId, fill, h } from "./dom.js";

/** The map shows at least this share of the whole area's span around a place. */
const LEAST_REACH = 0.06;

/** A square around a place that takes in the routes to it. */
function surroundings({ places, bundles, bounds }: FlowMap, index: number): Focus {
  const [x, y] = places[index].at;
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

  constructor() {
    this.menu.onchange = (): void => {
      const { value } = this.menu;
      this.focus = value ? surroundings(this.view!.map!, Number(value)) : undefined;
      this.draw(this.view!);
    };
  }

  reset(): void {
    this.focus = undefined;
    fill(this.menu);
  }

  draw(view: PlanView): void {
    const { map, routesUsed } = (this.view = view);
    byId("map-card").hidden = !map;
    if (!map) return;
    if (!this.menu.length) {
      const { compare } = new Intl.Collator("en", { numeric: true });
      const options = map.places.map(({ name }, k) => new Option(name, String(k)));
      fill(this.menu, new Option("Whole area", ""), ...options.sort((a, b) => compare(a.text, b.text)));
    }
    const box = byId("map");
    const omission = `The map draws ${whole(map.routesShown)} of the ${whole(routesUsed)} routes: the main ones of the largest groups.`;
    fill(
      box,
      flowMap(map, { width: box.clientWidth, focus: this.focus }),
      flowMapLegend(map),
      map.routesShown < 0.99 * routesUsed && h("p", { class: "hint" }, omission),
    );
  }
}
