import { BLUE, INK, MUTED, ORANGE, RED, RULE } from "../charts/palette.js";

export const PAGE_STYLE = `
* { box-sizing: border-box; margin: 0; min-width: 0; }
html {
  color: ${INK}; background: white; font: 15px/1.45 -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif;
  font-variant-numeric: tabular-nums; overflow-wrap: anywhere; print-color-adjust: exact;
}
main { max-width: 752px; margin: auto; padding: 28px 16px; }
main > * + *, section > * + * { margin-top: 12px; }
main > section, main > footer { margin-top: 28px; }
h1 { font-size: 1.8rem; }
h2 { padding-bottom: 4px; border-bottom: 2px solid ${BLUE}; font-size: 1.2rem; }
h3 { font-size: 1rem; }
h2, h3, h2 + p { break-after: avoid; }
section > h3 + * { margin-top: 4px; }
ul { padding-left: 20px; }
.hint, small, .legend { color: ${MUTED}; font-size: 0.87rem; }
.cautions { padding: 8px 12px; border-left: 4px solid ${ORANGE}; background: #fdf4ec; list-style: none; }
.figures { display: grid; grid-template-columns: repeat(4, 1fr); gap: 10px; }
.figures > div { padding: 8px 12px; border: 1px solid ${RULE}; border-radius: 6px; }
.figures small { display: block; }
.figures b { display: block; color: ${BLUE}; font-size: 1.3rem; line-height: 1.25; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 12px 32px; }
.block, .chart, tr, .figures { break-inside: avoid; }
section > .block, section > .pair { margin-top: 20px; }
.chart svg { display: block; width: 100%; height: auto; }
.narrow { display: none; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 6px; }
.legend i { display: inline-block; margin-right: 6px; vertical-align: middle; }
.line { width: 20px; }
.dot { border: 2.5px solid ${MUTED}; border-radius: 50%; }
.dot.dark { border-color: ${INK}; }
.ring { padding: 3px; border: 1.5px solid ${INK}; border-radius: 50%; }
.scrolling { overflow-x: auto; }
.data { width: 100%; border-collapse: collapse; font-size: 0.93rem; }
.data :is(th, td) { padding: 4px 0 4px 12px; border-bottom: 1px solid ${RULE}; font-weight: 400; text-align: right; }
.data td:not(.text) { white-space: nowrap; }
.data thead { color: ${MUTED}; overflow-wrap: normal; }
.data .text { text-align: left; }
.data th:first-child { padding-left: 0; text-align: left; }
.scrolling th:first-child { min-width: 7em; }
.measure { display: flex; align-items: center; justify-content: end; }
.measure > :last-child { min-width: 3.7em; }
.bar { width: 150px; height: 10px; background: #e8ecf0; }
.bar i { display: block; height: 100%; background: ${BLUE}; }
.bar.over i { background: ${RED}; }
@media screen and (max-width: 560px) {
  .figures { grid-template-columns: 1fr 1fr; }
  .pair { grid-template-columns: 1fr; }
  .wide, .bar { display: none; }
  .narrow { display: block; }
  .data { font-size: 0.85rem; }
  .data :is(th, td) { padding-left: 8px; }
}
@page { margin: 16mm; }
@media print {
  html { font-size: 13px; }
  main { padding: 0 1px; }
  .scrolling { overflow: visible; }
}
`;
