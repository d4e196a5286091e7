import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { duration } from "./format.js";

export interface Sample {
  solver: string;
  size: number;
  seconds: number;
}

/** Time against size on logarithmic axes, one line a solver, as an SVG file. */
export function scalingPlot(samples: Sample[], title: string): string {
  const solvers = [...new Set(samples.map(({ solver }) => solver))];
  const sizes = [...new Set(samples.map(({ size }) => size))];
  // Plot's own legend is HTML, which an image cannot hold.
  const legend = solvers.flatMap((solver, k) => {
    const place = { frameAnchor: "top-right", dy: 22 * k + 8 } as const;
    return [
      Plot.dot([solver], { ...place, dx: 25, r: 5, fill: () => solver }),
      Plot.text([solver], { ...place, dx: 36, textAnchor: "start", lineAnchor: "middle" }),
    ];
  });
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 720,
    height: 420,
    margin: 45,
    marginLeft: 70,
    marginRight: 120,
    x: { type: "log", label: "Groups, and as many places", labelAnchor: "center", ticks: sizes, tickFormat: "," },
    y: { type: "log", label: null, grid: true, ticks: 5, tickFormat: (tick) => duration(tick).replace(/\.0+ /, " ") },
    color: { domain: solvers },
    marks: [
      Plot.text([title], { frameAnchor: "top", dy: -35, fontSize: 15, fontWeight: "bold" }),
      Plot.line(samples, { x: "size", y: "seconds", stroke: "solver", strokeWidth: 2, marker: "circle" }),
      legend,
    ],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  // An image is shown on dark pages too.
  svg.setAttribute("style", "background: white; color: black; font-size: 13px");
  return `${svg.outerHTML}\n`;
}
