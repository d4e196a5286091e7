import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { plot, type PlotOptions } from "@observablehq/plot";
import { parseHTML } from "linkedom";

/** Writes an SVG file into the folder named on the command line, or else beside the file at the URL `beside`. */
export function savePlot(name: string, options: PlotOptions, beside = import.meta.url): void {
  const folder = process.argv[2] ?? fileURLToPath(new URL(".", beside));
  const { document } = parseHTML("<html></html>");
  const svg = plot({ document, width: 720, marginLeft: 60, marginTop: 30, marginBottom: 40, ...options });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), svg.outerHTML.replace(/(\.\d\d)\d+/g, "$1"));
  console.log(`Wrote ${join(folder, name)}`);
}
