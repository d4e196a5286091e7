import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export interface Sample {
  solver: string;
  size: number;
  seconds: number;
}

/** Time against size on logarithmic axes, one labelled line a solver, as an SVG file. */
export function scalingPlot(samples: Sample[], title: string): string {
  const line = { x: "size", y: "seconds", z: "solver" };
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 420,
    marginTop: 50,
    marginBottom: 45,
    marginLeft: 60,
    marginRight: 70,
    x: {
      type: "log",
      label: "Groups, and as many places",
      ticks: [...new Set(samples.map(({ size }) => size))],
      tickFormat: ",",
    },
    y: { type: "log", label: "Seconds", grid: true, nice: true, ticks: 5, tickFormat: "~g" },
    marks: [
      Plot.text([title], { frameAnchor: "top", dy: -40, fontSize: 15, fontWeight: "bold" }),
      Plot.line(samples, { ...line, stroke: "solver", strokeWidth: 2, marker: "circle" }),
      Plot.text(samples, Plot.selectLast({ ...line, text: "solver", textAnchor: "middle", dy: -12 })),
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  // An image is shown on dark pages too.
  svg.setAttribute("style", "background: white; color: black; font-size: 13px");
  return `${svg.outerHTML}\n`;
}
