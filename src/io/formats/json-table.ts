// JSON that other programs write, as tables: a router's matrix, GeoJSON points, and arrays of rows or records.
import { InvalidFileError, quote, quoteSome } from "../errors.js";
import { type Fields, isRecord } from "../json/document.js";
import { MAX_LIST_COLUMNS } from "../limits.js";
import { Heading } from "../tables/headings.js";
import { type Cell, type Context, type Row, type Table, toRow } from "../tables/table.js";
import { keyword } from "../tables/vocabulary.js";

/** OSRM and openrouteservice write the first two, GraphHopper the last two. */
const MATRICES = ["durations", "times", "distances"];
/** WGS 84 and the datums that GeoJSON files name for plain degrees. */
const DEGREES = /CRS:?84|\b4\d{3}$/i;

/** A response of a routing service, which can only be the costs. */
export function isRouterTable(value: unknown): value is Fields {
  return (
    isRecord(value) && !("supply" in value) && ["code", "sources_to_targets", ...MATRICES].some((key) => key in value)
  );
}

export function isJsonTable(value: unknown): boolean {
  return (
    Array.isArray(value) ||
    isRouterTable(value) ||
    (isRecord(value) && /^Feature(Collection)?$/.test(String(toCell(value.type))))
  );
}

/** @param isCost The table holds the costs, so that the option `costColumn` chooses among a router's matrices. */
export function jsonTable(label: string, value: unknown, isCost: boolean, context: Context): Table {
  if (Array.isArray(value)) return value.every(isRecord) ? records(label, "record", value) : matrix(label, value, "");
  return isRouterTable(value) ? routerTable(label, value, isCost, context) : geoJson(label, value as Fields);
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  return typeof value === "string" ? value : value === null || value === undefined ? "" : quote(value);
}

function matrix(label: string, rows: unknown, noValue: string): Table {
  const width = Array.isArray(rows) && Array.isArray(rows[0]) ? rows[0].length : 0;
  if (!Array.isArray(rows) || !width || rows.some((row) => !Array.isArray(row) || row.length !== width)) {
    throw new InvalidFileError(`${label}: this is not a matrix. Give one array for each group, all of one length.`);
  }
  return {
    label,
    shape: [rows.length, width],
    *rows() {
      for (const [k, row] of (rows as unknown[][]).entries()) {
        yield { number: k + 1, cells: row.map((value) => (value === null ? noValue : toCell(value))) };
      }
    },
  };
}

function routerTable(label: string, response: Fields, isCost: boolean, { options, notes }: Context): Table {
  if (response.code !== undefined && response.code !== "Ok") {
    const reason = response.message === undefined ? "" : `: ${quote(response.message)}`;
    throw new InvalidFileError(
      `${label}: the router answered ${quote(response.code)}${reason}. Request the table again.`,
    );
  }
  const matrices = { ...response, ...valhallaMatrices(response.sources_to_targets) };
  const offered = MATRICES.filter((key) => matrices[key] !== undefined);
  const chosen = isCost ? options.costColumn : undefined;
  const key =
    chosen === undefined ? offered[0] : offered.find((key) => [key, key.slice(0, -1)].includes(keyword(chosen)));
  if (!key) {
    const found = offered.length ? `Choose among ${quoteSome(offered)}` : "Request a table of durations or distances";
    throw new InvalidFileError(
      `${label}: there is no ${quote(chosen ?? "durations")}. ${found}.`,
      chosen === undefined ? undefined : "costColumn",
    );
  }
  if (offered.length > 1 && chosen === undefined) {
    notes.push(`${label}: "${key}" was read, not "${offered[1]}". To change that, choose the column (--cost-column).`);
  }
  return matrix(`${label}, ${key}`, matrices[key], "forbidden");
}

function valhallaMatrices(value: unknown): Fields {
  if (!Array.isArray(value)) return isRecord(value) ? value : {};
  const pick = (key: string): unknown[] =>
    value.map((row) => Array.isArray(row) && row.map((route) => (isRecord(route) ? route[key] : "")));
  return { durations: pick("time"), distances: pick("distance") };
}

function records(label: string, record: string, entries: Fields[]): Table {
  const keys = new Set<string>();
  for (const entry of entries) for (const key of Object.keys(entry)) keys.add(key);
  if (!keys.size || keys.size > MAX_LIST_COLUMNS) {
    throw new InvalidFileError(`${label}: the ${record}s have ${keys.size} different fields. Export the file again.`);
  }
  const headings = [...keys];
  return {
    label,
    record,
    *rows(): Generator<Row> {
      yield { number: 0, cells: headings };
      for (const [k, entry] of entries.entries()) {
        const cells = headings.map((key) => toCell(Object.hasOwn(entry, key) ? entry[key] : ""));
        yield toRow(k + 1, cells) ?? { number: k + 1, cells: [] };
      }
    },
  };
}

function geoJson(label: string, collection: Fields): Table {
  const features = collection.type === "Feature" ? [collection] : collection.features;
  if (!Array.isArray(features) || !features.length || !features.every(isRecord)) {
    throw new InvalidFileError(`${label}: this GeoJSON has no list of features. Export the layer again.`);
  }
  const system = isRecord(collection.crs) && isRecord(collection.crs.properties) && collection.crs.properties.name;
  const [east, north] = typeof system !== "string" || DEGREES.test(system) ? ["longitude", "latitude"] : ["x", "y"];
  const arePoints = features.some(({ geometry }) => pointOf(geometry));
  const isAxis = new Map<string, boolean>();
  const entries = features.map(({ id, properties, geometry }): Fields => {
    const fields = Object.entries({ ...(id !== undefined && { id }), ...(isRecord(properties) && properties) });
    if (!arePoints) return Object.fromEntries(fields);
    // The geometry replaces coordinates among the properties, which go stale when a point is moved.
    for (const [key] of fields) if (!isAxis.has(key)) isAxis.set(key, new Heading(key).axis !== undefined);
    const shape = isRecord(geometry) ? `${toCell(geometry.type)}, not a point` : "";
    const [x, y] = pointOf(geometry) ?? [shape, shape];
    return { ...Object.fromEntries(fields.filter(([key]) => !isAxis.get(key))), [north]: y, [east]: x };
  });
  return { ...records(label, "feature", entries), hasShapes: !arePoints && features.some(({ geometry }) => geometry) };
}

function pointOf(geometry: unknown): unknown[] | undefined {
  if (!isRecord(geometry) || !Array.isArray(geometry.coordinates)) return undefined;
  const { type, coordinates } = geometry;
  const point: unknown =
    type === "MultiPoint" && coordinates.length === 1 ? coordinates[0] : type === "Point" && coordinates;
  return Array.isArray(point) ? point : undefined;
}
