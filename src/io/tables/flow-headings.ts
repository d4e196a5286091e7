// Which columns of a table of flows hold the people and the cost.
import { Heading } from "./headings.js";
import { keyword, ROLE_WORDS } from "./vocabulary.js";

export const FLOW_WORDS = "flow flows flujo flujos trips viajes people personas students alumnos count".split(" ");
const MOVERS =
  "migrants migrantes commuters passengers pasajeros journeys desplazamientos visits visitas referrals".split(" ");

/** The headings that the first telling test accepts. */
function likeliest(headings: string[], tests: ((heading: Heading, key: string) => boolean)[]): string[] {
  const accepted = tests.map((test) => headings.filter((text) => test(new Heading(text), keyword(text))));
  return accepted.find((found) => found.length > 0) ?? [];
}

export function flowHeadings(headings: string[]): string[] {
  return likeliest(headings, [
    (_, key) => /^(flow|flujo)s?$/.test(key),
    ({ isSize }) => isSize,
    ({ words, isMeasure }) => !isMeasure && words.some((word) => FLOW_WORDS.includes(word) || MOVERS.includes(word)),
    ({ isMeasure }) => !isMeasure,
  ]);
}

export function costHeadings(headings: string[]): string[] {
  return likeliest(headings, [(_, key) => ROLE_WORDS.cost.includes(key), ({ isMeasure }) => isMeasure, () => true]);
}
