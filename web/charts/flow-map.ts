import * as Plot from "@observablehq/plot";
import type { FlowMap, Position, RouteBundle } from "../engine/protocol.js";
import { amount } from "../format.js";
import { h } from "../ui/dom.js";
import { shorten, withoutSharedEnding } from "./labels.js";
import { BLUE, INK, LAND, MUTED, ORANGE, RULE } from "./palette.js";

const BAND_WIDTHS = [0.8, 1.8, 3.6];
const MAX_HEIGHT = 500;
const MARGIN = 10;
/** With more places in view than this, names would hide the routes. */
const MAX_LABELS = 50;
const MAX_RINGS = 200;
const LETTER_WIDTH = 5.8;
const LINE_HEIGHT = 15;

/** Thousands of routes as one path, which a browser draws far faster than as many lines. */
function routeMark({ ends, band, opened }: RouteBundle, weight: number): Plot.Markish {
  const coordinates = Array.from({ length: ends.length / 4 }, (_, k) => [
    ends.slice(4 * k, 4 * k + 2),
    ends.slice(4 * k + 2, 4 * k + 4),
  ]);
  return Plot.geo(
    { type: "MultiLineString", coordinates },
    {
      stroke: opened ? ORANGE : BLUE,
      strokeWidth: BAND_WIDTHS[band] * weight,
      strokeOpacity: 0.55 + 0.15 * band,
      strokeLinecap: "round",
    },
  );
}

/** Names the largest places whose labels fit: on the side away from the map's middle, clear of each other. */
function labelMarks(places: FlowMap["places"], pixel: (at: Position) => Position, width: number): Plot.Markish[] {
  const labels: { text: string; at: Position; left: number; right: number; y: number; side: number }[] = [];
  const names = withoutSharedEnding(places.map(({ name }) => name));
  const dots = places.map(({ at }) => pixel(at));
  for (const [k, { at }] of places.entries()) {
    const text = shorten(names[k], 22);
    const [x, y] = dots[k];
    const length = text.length * LETTER_WIDTH + 8;
    const fitting = (x < 0.6 * width ? [-1, 1] : [1, -1])
      .map((side) => ({
        text,
        at,
        y,
        side,
        left: Math.min(x, x + side * length),
        right: Math.max(x, x + side * length),
      }))
      .find(
        ({ left, right }) =>
          left >= 0 &&
          right <= width &&
          dots.every(([dotX, dotY]) => Math.abs(dotY - y) > LINE_HEIGHT / 2 || dotX <= left || dotX >= right) &&
          labels.every((other) => Math.abs(other.y - y) > LINE_HEIGHT || other.right < left || other.left > right),
      );
    if (fitting) labels.push(fitting);
  }
  return [-1, 1].map((side) =>
    Plot.text(
      labels.filter((label) => label.side === side),
      {
        x: ({ at }) => at[0],
        y: ({ at }) => at[1],
        text: "text",
        dx: 8 * side,
        textAnchor: side < 0 ? "end" : "start",
        fill: INK,
        stroke: "white",
        strokeWidth: 3,
      },
    ),
  );
}

function scaleMarks([x, y]: Position, span: number, unit: string): Plot.Markish[] {
  const magnitude = 10 ** Math.floor(Math.log10(span / 5));
  const length = magnitude * ([5, 2].find((step) => step * magnitude <= span / 5) ?? 1);
  return [
    Plot.link([0], { x1: x, x2: x + length, y1: y, y2: y, stroke: MUTED, marker: "tick" }),
    Plot.text([[x, y]], { text: [`${amount(length)} ${unit}`], textAnchor: "start", dy: -11, fill: MUTED }),
  ];
}

interface MapLayout {
  width: number;
  /** The part of the map to show; by default all of it. */
  window?: FlowMap["bounds"];
  /** Leaves out names, scale and tips. */
  compact?: boolean;
}

export function flowMap(map: FlowMap, { width, window, compact }: MapLayout): Element {
  const [[west, south], [east, north]] = window ?? map.bounds;
  const span = Math.max(east - west, north - south) || 1;
  const zoom = Math.min(
    (width - 2 * MARGIN) / (east - west || span),
    (MAX_HEIGHT - 2 * MARGIN) / (north - south || span),
  );
  const height = Math.round(Math.max(120, zoom * (north - south) + 2 * MARGIN));
  const [left, top] = [(west + east - width / zoom) / 2, (south + north + height / zoom) / 2];
  const position = (x: number, y: number): Position => [left + x / zoom, top - y / zoom];
  const pixel = ([x, y]: Position): Position => [zoom * (x - left), zoom * (top - y)];
  const inView = (at: Position): boolean =>
    pixel(at).every((value, axis) => value >= 0 && value <= [width, height][axis]);
  const groups = map.groups.filter(inView);
  const places = map.places.filter(({ at }) => inView(at));

  // Marks thin out as they multiply, so that a large town stays legible.
  const weight = Math.max(0.4, Math.min(1, Math.sqrt((width * height) / 700 / (groups.length + places.length))));
  const dots = (coordinates: Position[], style: Plot.GeoOptions): Plot.Markish =>
    Plot.geo({ type: "MultiPoint", coordinates }, style);
  const placeStyle =
    map.places.length > MAX_RINGS
      ? { r: 2.4 * weight, fill: INK }
      : { r: 3.6 * weight, fill: "white", stroke: INK, strokeWidth: 1.4 * weight };
  const tip = Plot.pointer({
    x: ({ at }) => at[0],
    y: ({ at }) => at[1],
    title: ({ name, load }) => `${name}\n${amount(load)} people`,
  });

  return Plot.plot({
    width,
    height,
    margin: 0,
    style: { color: INK, fontFamily: "inherit", fontSize: "11px" },
    ariaLabel: "Map of the routes from groups to places",
    projection: {
      type: "reflect-y",
      domain: { type: "MultiPoint", coordinates: [position(0, 0), position(width, height)] },
    },
    marks: [
      map.outline && Plot.geo({ type: "Polygon", coordinates: [map.outline] }, { fill: LAND, stroke: RULE }),
      map.bundles.map((bundle) => routeMark(bundle, weight)),
      dots(groups, { r: 1.6 * weight, fill: MUTED }),
      dots(
        places.map(({ at }) => at),
        placeStyle,
      ),
      compact
        ? null
        : [
            scaleMarks(position(4, height - 8), span, map.unit),
            places.length > MAX_LABELS ? null : labelMarks(places, pixel, width),
            Plot.tip(places, tip),
          ],
    ],
  });
}

export function flowMapLegend({ thresholds: [low, high], places }: FlowMap): HTMLElement {
  const key = (kind: string, style: string, label: string): HTMLElement =>
    h("span", {}, h("i", { class: kind, style }), label);
  const line = (colour: string, width: number, label: string): HTMLElement =>
    key("line", `border-top: ${width}px solid ${colour}`, label);
  const bands = [`Under ${amount(low)} people`, `Under ${amount(high)}`, "More"];
  return h(
    "div",
    {},
    h(
      "div",
      { class: "legend" },
      line(BLUE, 3, "Route used anyway"),
      line(ORANGE, 3, "Opened by congestion"),
      key("dot", "", "Group"),
      key(places.length > MAX_RINGS ? "dot dark" : "ring", "", "Place"),
    ),
    h("div", { class: "legend" }, ...bands.map((label, band) => line(MUTED, Math.round(BAND_WIDTHS[band]), label))),
  );
}
