import type { Places } from "../engine/protocol.js";
import { columnFormat, percent, whole } from "../format.js";
import { byId, fill, h } from "./dom.js";

const PAGE_SIZE = 13;

const PRICE_MEANINGS: Record<Places["meaning"], string> = {
  "added-seat": "The price is about what one more seat here would save.",
  "moved-seat": "The price is about what moving a seat here, from the least wanted place linked to it, would save.",
  none: "There are no prices with opening costs, or before a plan is proved optimal.",
};

const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function barCell(kind: string, share: number, label: string): HTMLElement {
  const bar = h("span", { class: `bar ${kind}` }, h("i", { style: `width: ${100 * Math.min(1, share || 0)}%` }));
  return h("td", {}, h("div", { class: "measure" }, bar, h("span", {}, label)));
}

/** Each place's load and price, a page at a time. */
export class PlacesTable {
  private readonly search = byId("places-search", HTMLInputElement);
  private readonly order = byId("places-order", HTMLSelectElement);
  private places?: Places;
  private page = 0;

  constructor() {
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

  show(places: Places): void {
    this.places = places;
    byId("places-tools").hidden = byId("places-pages").hidden = places.names.length <= PAGE_SIZE;
    byId("places-hint").textContent = PRICE_MEANINGS[places.meaning];
    this.draw();
  }

  private draw(): void {
    if (!this.places) return;
    const { names, loads, seats, prices, meaning } = this.places;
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
        barCell("load", loads[j] / seats[j], seats[j] ? percent(Number((loads[j] / seats[j]).toFixed(3))) : "no seats"),
        meaning === "none" ? h("td", {}, "–") : barCell("price", prices[j] / dearest, price(prices[j])),
      ),
    );
    fill(byId("places"), ...rows);
    byId("places-previous").ariaDisabled = String(this.page === 0);
    byId("places-next").ariaDisabled = String(this.page === lastPage);
    const range = found.length
      ? `${whole(first + 1)}–${whole(first + listed.length)} of ${whole(found.length)}`
      : "None found";
    if (byId("places-range").textContent !== range) byId("places-range").textContent = range;
  }
}
