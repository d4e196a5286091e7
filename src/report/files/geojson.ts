import type { Answer } from "../answer.js";
import type { Position, Sites } from "../geography.js";
import { unitOf } from "../study.js";
import { groupRecords, placeRecords, type Records, routeRecords } from "./records.js";

/** A line that crosses the date line is cut there, or it would be drawn around the world. */
function line(start: Position, end: Position, onGlobe: boolean): object {
  const east = end[0] - start[0];
  if (!onGlobe || Math.abs(east) <= 180) return { type: "LineString", coordinates: [start, end] };
  const edge = east > 0 ? -180 : 180;
  const latitude = start[1] + (end[1] - start[1]) * ((edge - start[0]) / (east + 2 * edge) || 0);
  return {
    type: "MultiLineString",
    coordinates: [
      [start, [edge, latitude]],
      [[-edge, latitude], end],
    ],
  };
}

/** A line for each route, and a point for each group and place. The property `kind` tells them apart. */
export function geoJsonOf(answer: Answer, sites: Sites): Blob {
  const { onGlobe } = sites;
  const [groups, places] = [sites.groups, sites.places].map((positions) =>
    onGlobe ? positions.map(([latitude, east]): Position => [east > 180 ? east - 360 : east, latitude]) : positions,
  );
  const unit = unitOf(answer.study) || undefined;
  const parts = ['{"type":"FeatureCollection","features":['];
  const add = (kind: string, { count, fields }: Records, geometry: (record: number) => object): void => {
    for (let k = 0; k < count; k++) {
      const properties: Record<string, unknown> = { kind };
      for (const { key, value } of fields) properties[key] = value(k) ?? null;
      const feature = { type: "Feature", properties: { ...properties, unit }, geometry: geometry(k) };
      parts.push(`${parts.length > 1 ? "," : ""}\n${JSON.stringify(feature)}`);
    }
  };
  const routes = routeRecords(answer);
  add("route", routes, (k) => line(groups[routes.from[k]], places[routes.to[k]], onGlobe));
  add("group", groupRecords(answer), (i) => ({ type: "Point", coordinates: groups[i] }));
  add("place", placeRecords(answer), (j) => ({ type: "Point", coordinates: places[j] }));
  return new Blob([...parts, "\n]}\n"], { type: "application/geo+json" });
}
