import { barCell } from "../../src/report/charts/elements.js";
import { loadCell } from "../../src/report/charts/loads.js";
import { columnFormat, measured, whole } from "../../src/report/format.js";
import type { Places } from "../../src/report/places.js";
import { PRICE_MEANINGS } from "../../src/report/seat-savings.js";
import { button, byId, fill, h } from "./dom.js";

const PAGE_SIZE = 13;

const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Each place's load and price, a page at a time. */
export class PlacesTable {
  private readonly search = byId("places-search", HTMLInputElement);
  private readonly order = byId("places-order", HTMLSelectElement);
  private places?: Places;
  private page = 0;

  constructor(private readonly onPick: (place: number) => void) {
    const turnTo = (page: number): void => {
      this.page = page;
      this.draw();
    };
    this.search.oninput = this.order.onchange = (): void => turnTo(0);
    byId("places-previous").onclick = (): void => turnTo(this.page - 1);
    byId("places-next").onclick = (): void => turnTo(this.page + 1);
  }

  reset(): void {
    this.page = 0;
    this.search.value = "";
  }

  show(places: Places, unit: string): void {
    byId("places-price").textContent = measured("Price", unit);
    this.places = places;
    byId("places-tools").hidden = byId("places-pages").hidden = places.names.length <= PAGE_SIZE;
    byId("places-hint").textContent = PRICE_MEANINGS[places.meaning];
    this.draw();
  }

  private toggle(place: number, verb: string, name: string): HTMLElement {
    return button(verb, () => this.onPick(place), {
      id: `place-${place}`,
      class: "link",
      "aria-label": `${verb} ${name}`,
    });
  }

  private draw(): void {
    const { places } = this;
    if (!places) return;
    const { names, loads, open, prices, meaning } = places;
    const wanted = plain(this.search.value.trim());
    const found = [...names.keys()].filter((j) => !wanted || plain(names[j]).includes(wanted));
    const key = { prices, loads }[this.order.value];
    if (key && names.length > PAGE_SIZE) found.sort((a, b) => key[b] - key[a]);

    const lastPage = Math.max(0, Math.ceil(found.length / PAGE_SIZE) - 1);
    this.page = Math.max(0, Math.min(this.page, lastPage));
    const first = this.page * PAGE_SIZE;
    const listed = found.slice(first, first + PAGE_SIZE);
    const dearest = prices.reduce((most, price) => Math.max(most, price), 0);
    const [people, price] = [columnFormat(loads), columnFormat(prices)];
    const rows = listed.map((j) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, names[j]),
        h("td", {}, people(loads[j])),
        loadCell(document, places, j),
        meaning === "none" || !open[j]
          ? h("td", {}, "–")
          : barCell(document, "price", prices[j] / dearest, price(prices[j])),
        h("td", {}, this.toggle(j, open[j] ? "Close" : "Open", names[j])),
      ),
    );
    const focused = byId("places").contains(document.activeElement) && document.activeElement!.id;
    fill(byId("places"), ...rows);
    if (focused) (document.getElementById(focused) ?? byId("places-card")).focus({ preventScroll: true });
    byId("places-previous").ariaDisabled = String(this.page === 0);
    byId("places-next").ariaDisabled = String(this.page === lastPage);
    const range = found.length
      ? `${whole(first + 1)}–${whole(first + listed.length)} of ${whole(found.length)}`
      : "None found";
    if (byId("places-range").textContent !== range) byId("places-range").textContent = range;
  }
}
