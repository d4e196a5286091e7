import * as Plot from "@observablehq/plot";
import type { FlowMap, Position, RouteBundle } from "../engine/protocol.js";
import { amount } from "../format.js";
import { h } from "../ui/dom.js";
import { shorten, withoutSharedEnding } from "./labels.js";
import { BLUE, INK, LAND, MUTED, ORANGE, RULE } from "./palette.js";

const BANDS = [
  { width: 0.5, opacity: 0.3 },
  { width: 1, opacity: 0.6 },
  { width: 2, opacity: 0.8 },
  { width: 4, opacity: 0.9 },
];
const FADED = 0.2;
const MAX_HEIGHT = 500;
const MARGIN = 10;
/** With more places in view than this, names would hide the routes. */
const MAX_LABELS = 50;
const MAX_RINGS = 200;
const LETTER_WIDTH = 5.8;
const LINE_HEIGHT = 15;

/** Thousands of routes go into one path, which a browser draws far faster than as many lines. */
function routeMarks({ ends, band, opened }: RouteBundle, weight: number, focus?: Position): Plot.Markish[] {
  const [plain, faded]: number[][][][] = [[], []];
  for (let k = 0; k < ends.length; k += 4) {
    const elsewhere = focus && (ends[k + 2] !== focus[0] || ends[k + 3] !== focus[1]);
    (elsewhere ? faded : plain).push([ends.slice(k, k + 2), ends.slice(k + 2, k + 4)]);
  }
  const { width, opacity } = BANDS[band];
  const mark = (coordinates: number[][][], strokeOpacity: number): Plot.Markish =>
    coordinates.length
      ? Plot.geo(
          { type: "MultiLineString", coordinates },
          { stroke: opened ? ORANGE : BLUE, strokeWidth: width * weight, strokeOpacity, strokeLinecap: "round" },
        )
      : null;
  return [mark(faded, FADED * opacity), mark(plain, focus ? 1 : opacity)];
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
    Plot.text([[x, y]], {
      text: [`${amount(length)} ${unit}`],
      textAnchor: "start",
      dy: -11,
      fill: MUTED,
      stroke: "white",
    }),
  ];
}

/** A place whose routes stand out, and the part of the map to show around it. */
export interface Focus {
  at: Position;
  bounds: FlowMap["bounds"];
}

interface MapLayout {
  width: number;
  focus?: Focus;
  /** Leaves out names, scale and tips. */
  compact?: boolean;
}

export function flowMap(map: FlowMap, { width, focus, compact }: MapLayout): Element {
  const [[west, south], [east, north]] = (focus ?? map).bounds;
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
    title: ({ name, load }: FlowMap["places"][number]) => `${name}\n${amount(load)} people`,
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
      map.bundles.map((bundle) => routeMarks(bundle, weight, focus?.at)),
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

export function flowMapLegend({ thresholds, places, marksOpened }: FlowMap): HTMLElement {
  const key = (kind: string, style: string, label: string): HTMLElement =>
    h("span", {}, h("i", { class: kind, style }), label);
  const line = (colour: string, { width, opacity }: (typeof BANDS)[number], label: string): HTMLElement =>
    key("line", `border-top: ${width}px solid ${colour}; opacity: ${opacity}`, label);
  const bands = [...thresholds.map((threshold) => `< ${amount(threshold)}`), "more"];
  return h(
    "div",
    { class: "legends" },
    h(
      "div",
      { class: "legend" },
      line(BLUE, BANDS[3], marksOpened ? "Route used anyway" : "Route"),
      marksOpened && line(ORANGE, BANDS[3], "Opened by congestion"),
      key("dot", "", "Group"),
      key(places.length > MAX_RINGS ? "dot dark" : "ring", "", "Place"),
    ),
    h("div", { class: "legend" }, "People:", ...bands.map((label, band) => line(INK, BANDS[band], label))),
  );
}
