// Built as a file of its own, so that the command loads the chart libraries only to write a page.
import { parseHTML } from "linkedom";
import { pageOf } from "../report/files/page.js";
import type { Findings } from "../report/findings.js";
import type { FlowMap } from "../report/map.js";

export function renderPage(findings: Findings, map: FlowMap | undefined): string {
  return pageOf(parseHTML("<html></html>").document, findings, map);
}
