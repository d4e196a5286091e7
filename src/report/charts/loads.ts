import { percent } from "../format.js";
import type { Places } from "../places.js";
import { barCell } from "./elements.js";

/** How full a place is. */
export function loadCell(document: Document, { loads, seats, open }: Places, place: number): HTMLElement {
  const share = loads[place] / seats[place];
  const label = !open[place] ? "closed" : seats[place] ? percent(Number(share.toFixed(3))) : "no seats";
  return barCell(document, share > 1.0005 ? "load over" : "load", share, label);
}
