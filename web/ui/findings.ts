import { tableElement } from "../../src/report/charts/elements.js";
import { tripsChart } from "../../src/report/charts/trips.js";
import type { Findings } from "../../src/report/findings.js";
import { type Table, titleOf } from "../../src/report/table.js";
import { byId, fill, h } from "./dom.js";

function titled(table: Table): HTMLElement | false {
  return table.rows.length > 0 && h("div", {}, h("h3", {}, titleOf(table)), tableElement(document, table));
}

export function drawTrips({ histogram, unit, trips, furthest, unserved }: Findings): void {
  byId("within", HTMLInputElement).placeholder = String(histogram.within);
  const box = byId("trips");
  fill(box, tripsChart(document, histogram, unit, box.clientWidth), titled(trips));
  fill(byId("furthest"), tableElement(document, furthest), titled(unserved));
}

export function drawChanges({ changes, costs }: Findings): void {
  byId("changes-card").hidden = byId("verdict").hidden = !changes;
  if (!changes) return;
  const { verdict, broken, gainers, losers } = changes;
  fill(byId("verdict"), verdict.join(" "));
  const rules = broken.length
    ? [h("h3", {}, "Rules that today's assignment breaks"), h("ul", {}, ...broken.map((rule) => h("li", {}, rule)))]
    : [h("p", {}, "Today's assignment obeys every rule.")];
  fill(byId("changes"), h("div", {}, ...rules), titled(costs), titled(gainers), titled(losers));
}
