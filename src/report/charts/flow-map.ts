import * as Plot from "@observablehq/plot";
import { amount, people, whole } from "../format.js";
import type { Position } from "../geography.js";
import type { FlowMap, RouteBundle } from "../map.js";
import { elementsOf } from "./elements.js";
import { shorten, withoutSharedEnding } from "./labels.js";
import { BLUE, INK, LAND, MUTED, ORANGE, RED, RULE } from "./palette.js";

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
const FEW_PLACES = 15;
const MAX_RINGS = 200;
const LETTER_WIDTH = 5.8;
const LINE_HEIGHT = 15;
const LINE_SHIFT = 12;
/** How near to a place a click must be, in pixels. */
const REACH = 12;
const ROUTE_KINDS = { today: ["Route used today", "New route"], linear: ["Route used anyway", "Opened by congestion"] };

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

/** Names the places whose labels fit, closed and large ones first: beside the dot, or else a line below or above. */
function labelMarks(places: FlowMap["places"], pixel: (at: Position) => Position, frame: Position): Plot.Markish[] {
  const labels: { text: string; at: Position; left: number; right: number; y: number; side: number; line: number }[] =
    [];
  const [width, height] = frame;
  const names = withoutSharedEnding(places.map(({ name }) => name));
  const dots = places.map(({ at }) => pixel(at));
  const order = [...places.keys()].sort((a, b) => Number(places[a].isOpen) - Number(places[b].isOpen));
  // Among many places, a label off its line would be taken for a neighbour's.
  const lines = places.length > FEW_PLACES ? [0] : [0, 1, -1];
  for (const k of order) {
    const text = shorten(names[k], 22);
    const [x, y] = dots[k];
    const length = text.length * LETTER_WIDTH + 8;
    const fitting = lines
      .flatMap((line) =>
        (x < 0.6 * width ? [-1, 1] : [1, -1]).map((side) => ({
          text,
          at: places[k].at,
          y: y + line * LINE_SHIFT,
          side,
          line,
          left: Math.min(x, x + side * length),
          right: Math.max(x, x + side * length),
        })),
      )
      .find(
        ({ left, right, y }) =>
          Math.min(left, y - LINE_HEIGHT / 2, width - right, height - y - LINE_HEIGHT / 2) >= 0 &&
          dots.every(([dotX, dotY]) => Math.abs(dotY - y) > LINE_HEIGHT / 2 || dotX <= left || dotX >= right) &&
          labels.every((other) => Math.abs(other.y - y) > LINE_HEIGHT || other.right < left || other.left > right),
      );
    if (fitting) labels.push(fitting);
  }
  return lines.flatMap((line) =>
    [-1, 1].map((side) =>
      Plot.text(
        labels.filter((label) => label.side === side && label.line === line),
        {
          x: ({ at }) => at[0],
          y: ({ at }) => at[1],
          text: "text",
          dx: (line ? 2 : 8) * side,
          dy: line * LINE_SHIFT,
          textAnchor: side < 0 ? "end" : "start",
          fill: INK,
          stroke: "white",
          strokeWidth: 3,
        },
      ),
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
  /** Leaves out names and scale. */
  compact?: boolean;
  /** Makes the map interactive: it shows tips, and reports a click on a place. */
  onPick?: (place: number) => void;
}

export function flowMap(document: Document, map: FlowMap, { width, focus, compact, onPick }: MapLayout): Element {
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
    title: ({ name, load, isOpen }: FlowMap["places"][number]) =>
      `${name}\n${isOpen ? `${people(load)}. Click to close it.` : "Closed. Click to open it."}`,
  });

  const chart = Plot.plot({
    document,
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
      map.unserved.length ? dots(map.unserved, { r: 3 * weight, fill: RED }) : null,
      dots(
        places.filter(({ isOpen }) => isOpen).map(({ at }) => at),
        placeStyle,
      ),
      Plot.dot(
        places.filter(({ isOpen }) => !isOpen).map(({ at }) => at),
        { symbol: "times", r: 4.5 * weight, stroke: INK, strokeWidth: 1.8 * weight, ariaDescription: "Closed places" },
      ),
      compact
        ? null
        : [
            scaleMarks(position(4, height - 8), span, map.unit),
            places.length > MAX_LABELS ? null : labelMarks(places, pixel, [width, height]),
            onPick && Plot.tip(places, tip),
          ],
    ],
  });
  if (!onPick) return chart;
  (chart as HTMLElement).onclick = ({ clientX, clientY }): void => {
    const { x, y } = chart.getBoundingClientRect();
    const away = places.map(({ at }) => Math.hypot(x + pixel(at)[0] - clientX, y + pixel(at)[1] - clientY));
    const nearest = Math.min(...away);
    if (nearest <= REACH) onPick(places[away.indexOf(nearest)].index);
  };
  return chart;
}

export function flowMapLegend(document: Document, map: FlowMap, compact = false): HTMLElement {
  const { thresholds, places, baseline, routesShown, routesUsed } = map;
  const h = elementsOf(document);
  const [usual, opened] = baseline ? ROUTE_KINDS[baseline] : ["Route"];
  const omission = `The map draws ${whole(routesShown)} of the ${whole(routesUsed)} routes: the main ones of the largest groups.`;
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
      line(BLUE, BANDS[3], usual),
      opened && line(ORANGE, BANDS[3], opened),
      key("dot", "", "Group"),
      key(places.length > MAX_RINGS ? "dot dark" : "ring", "", "Place"),
      places.some(({ isOpen }) => !isOpen) && h("span", {}, "✕ Closed"),
      map.unserved.length > 0 && key("dot", `border: 4px solid ${RED}`, "People without a place"),
    ),
    h("div", { class: "legend" }, "People:", ...bands.map((label, band) => line(INK, BANDS[band], label))),
    map.axes > 2 && h("p", { class: "hint" }, `The map shows the first two of ${map.axes} coordinates.`),
    !compact && routesShown < 0.99 * routesUsed && h("p", { class: "hint" }, omission),
  );
}
