// Which column of a list holds what.
import { InvalidFileError, quote } from "../errors.js";
import type { Axis } from "./headings.js";
import { type ListLayout, refuseFailedHeading } from "./list-layout.js";
import { findCodes, takeNames } from "./list-names.js";
import { isNumeric, type Quantity } from "./numbers.js";
import type { Context } from "./table.js";
import { AXIS_WORDS, NAME_WORDS, SIZE_WORDS } from "./vocabulary.js";

export interface ListColumn extends Quantity {
  /** Its headings; the first is the one that messages suggest. */
  words: string[];
  /** The value of an empty cell, and of a member that a list of its own leaves out. */
  absent?: number;
  /** It holds yes or no, which are read as 1 and 0. */
  isAnswer?: boolean;
}

export interface ListRequest {
  /** The column that must be there. It may go without a known heading if no other column could be it. */
  main?: ListColumn;
  /** For the sizes of groups or places: the option that chooses their column, and what a row is without one. */
  size?: { option: "supplyColumn" | "demandColumn"; unit: string };
  optional?: Record<string, ListColumn>;
  /** Headings of other fields, which may be there unread. */
  neverMain?: string[];
  /** `"if-sound"`: only for a map, so that faulty ones are left out. */
  coordinates?: "needed" | "if-sound";
  /** Claims columns whose cells the caller wants as they are. */
  raw?: (layout: ListLayout) => number[];
}

export interface Field {
  key: string;
  column: number;
  quantity: Omit<ListColumn, "words">;
}

export interface Columns {
  main?: Field;
  others: Field[];
  axes: Field[];
  name?: number;
  surname?: number;
  ids: number[];
  /** Unread columns by which another table may yet refer to the rows. */
  codes: number[];
  raw: number[];
}

const AXES: Record<Axis, Quantity> = {
  latitude: { label: "latitude", min: -90, max: 90 },
  longitude: { label: "longitude", min: -180, max: 360 },
  x: { label: "x coordinate" },
  y: { label: "y coordinate" },
  z: { label: "z coordinate" },
};

export function assignColumns(layout: ListLayout, request: ListRequest, context: Context): Columns {
  const { main, size, optional = {}, coordinates } = request;
  const chosen = size && context.options[size.option];
  const isOneEach = chosen?.toLowerCase() === "none" && !layout.under(["none"]).length;
  let column = main && (chosen === undefined ? layout.take(main.words) : undefined);
  if (size && chosen !== undefined && !isOneEach) column = layout.chosen(chosen, size.option);

  const others = Object.entries(optional).flatMap(([key, quantity]) => {
    const column = layout.take(quantity.words);
    return column === undefined ? [] : { key, column, quantity };
  });
  const raw = request.raw?.(layout) ?? [];
  const axes = coordinates ? takeAxes(layout, coordinates === "needed") : [];
  const headedName = layout.take(NAME_WORDS);
  if (main && !isOneEach) column ??= findMain(layout, request, main, raw.length > 0, context);
  if (column !== undefined) refuseFailedHeading(layout, column);
  if (size && column !== undefined && chosen === undefined) noteRivals(layout, column, size.option, context);
  if (size && column === undefined && !isOneEach) {
    const numbers = layout.free("numbers").filter((k) => !layout.headings[k].isId && !layout.headings[k].isIndex);
    const hint = numbers.length
      ? ` If ${layout.describe(numbers)} holds the sizes, choose it (--${size.option.replace("C", "-c")}).`
      : "";
    context.notes.push(`${layout.table.label} has no column of sizes, so each row is one ${size.unit}.${hint}`);
  }

  const mainField = main && column !== undefined ? { key: "main", column, quantity: main } : undefined;
  const values = [...(mainField ? [mainField] : []), ...others, ...(coordinates === "needed" ? axes : [])];
  const names = takeNames(layout, headedName, Math.min(...values.map((field) => field.column)));
  const surname = names.name === undefined || mainField ? undefined : layout.free("text", (h) => h.isSurname).at(0);
  return {
    main: mainField,
    others,
    axes,
    raw,
    ...names,
    codes: size ? findCodes(layout) : [],
    surname: surname === undefined ? undefined : layout.claim(surname),
  };
}

/** Latitude and longitude win over x and y, which a GIS often writes beside them. */
function takeAxes(layout: ListLayout, areNeeded: boolean): Field[] {
  const find = (axis: Axis): number | undefined => {
    const exact = layout.under(AXIS_WORDS[axis]);
    if (exact.length) return areNeeded ? layout.first(AXIS_WORDS[axis]) : exact[0];
    const loose = layout.free("numbers", (heading) => heading.axis === axis);
    return loose.length === 1 ? loose[0] : undefined;
  };
  let fields = (Object.keys(AXES) as Axis[]).flatMap((key): Field | [] => {
    const column = find(key);
    return column === undefined ? [] : { key, column, quantity: AXES[key] };
  });
  const has = (axis: Axis): boolean => fields.some(({ key }) => key === axis);
  if (has("latitude") && has("longitude")) fields = fields.slice(0, 2);
  else if (!areNeeded && !(has("x") && has("y"))) return [];
  else if (!fields.length) fields = numberedAxes(layout);
  for (const { column } of fields) layout.claim(column);
  return fields;
}

/** x1, x2, … xn, for any number of coordinates. */
function numberedAxes(layout: ListLayout): Field[] {
  const dimension = (column: number): number => layout.headings[column].dimension ?? 0;
  const columns = layout.free(undefined, (heading) => heading.dimension !== undefined);
  columns.sort((a, b) => dimension(a) - dimension(b));
  if (columns.length < 2) return [];
  const first = Math.min(dimension(columns[0]), 1);
  if (columns.some((column, k) => dimension(column) !== first + k)) {
    throw new InvalidFileError(
      `${layout.table.label}: the coordinates ${layout.describe(columns)} skip or repeat a number. Head them x1, x2, x3 and so on.`,
    );
  }
  return columns.map((column, k) => ({ key: `x${k + 1}`, column, quantity: { label: `coordinate ${k + 1}` } }));
}

/** Nothing, if a list of groups or places plainly has no sizes. */
function findMain(
  layout: ListLayout,
  { size, neverMain = [] }: ListRequest,
  main: ListColumn,
  isForm: boolean,
  { notes }: Context,
): number | undefined {
  const only = (columns: number[]): number => layout.only(columns, main.label, main.words[0], size?.option);
  const { header, headings } = layout;
  if (!header) return only(layout.free("numbers"));

  const hasDigits = (column: number): boolean => layout.cells(column).some((cell) => /^\W*\d/.test(String(cell)));
  const listsPeople = size?.option === "supplyColumn" && headings.some((heading) => heading.isPerson);
  let sized = layout.under(SIZE_WORDS);
  if (size && !sized.length) sized = layout.free(undefined, (heading) => heading.isSize).filter(hasDigits);
  if (sized.length === 1 && size && (isForm || listsPeople || headings[sized[0]].isSizeOfCircle)) {
    notes.push(`${layout.table.label}: ${layout.describe(sized)} was taken as the ${main.label}. ${oneEach(size)}`);
  }
  if (sized.length) return only(sized);
  const numbers = layout
    .free(main.isPrice ? "values" : "numbers", (heading) => !heading.axis)
    .filter((column) => !layout.under(neverMain).includes(column));
  // An empty heading marks row numbers only in the first column.
  let unknown = numbers.filter((k) => !headings[k].isId && !layout.isIndex(k) && !(size && headings[k].isAttribute));
  if (!size) return only(unknown.length ? unknown : numbers);
  const counts = unknown.filter((k) => headings[k].isCount);
  const isPadded = (column: number): boolean => layout.cells(column).some((cell) => /^0\d+$/.test(String(cell)));
  unknown = counts.length || listsPeople ? counts : unknown.filter((k) => !isPadded(k) && !headings[k].isMembership);
  if (isForm || (!unknown.length && headings.some((heading) => heading.isKnown) && !holdsSizesAsText(layout))) {
    return undefined;
  }
  const column = only(unknown);
  if (!isNumeric(header.cells[column]) && layout.heading(column)) {
    notes.push(
      `${layout.table.label}: ${layout.describe([column])} was taken as the ${main.label}, as no other column is likelier. ${oneEach(size)}`,
    );
  }
  return column;
}

function oneEach({ unit, option }: NonNullable<ListRequest["size"]>): string {
  return `If each row is one ${unit}, choose the column "none" (--${option.replace("C", "-c")}).`;
}

/** Columns that were not split, as in "Ash 120", or a heading such as "students" over no numbers. */
function holdsSizesAsText(layout: ListLayout): boolean {
  const isUnsplit = layout.width === 1 && layout.headings[0].words.length > 1 && !layout.headings[0].isOwnName;
  const isEmpty = (column: number): boolean => !layout.cells(column).length;
  return (isUnsplit && !layout.headings[0].isId) || layout.headings.some((heading, k) => heading.isSize && isEmpty(k));
}

function noteRivals(layout: ListLayout, column: number, option: string, { notes }: Context): void {
  const differs = (other: number): boolean => layout.sample.some(({ cells }) => cells[other] !== cells[column]);
  const rivals = layout.free("numbers", (heading) => heading.isCount || heading.isSpare).filter(differs);
  if (!rivals.length) return;
  notes.push(
    `${layout.table.label}: the sizes were read from ${layout.describe([column])}, but ${layout.describe(rivals)} could hold them too. To be sure, choose the column (--${option.replace("C", "-c")}).`,
  );
}

export function describeColumns(
  layout: ListLayout,
  { main, others, axes, name, surname, ids }: Columns,
  size?: ListRequest["size"],
): string[] {
  const headed = ids.filter((column) => !layout.isIndex(column));
  const names = [name, surname].filter((column) => column !== undefined);
  return [
    names.length ? `name from ${layout.title(...names)}` : "no names",
    ...(headed.length ? [`ID from ${layout.title(...headed)}`] : []),
    ...(main ? [`${size ? "size" : main.quantity.label} from ${layout.title(main.column)}`] : []),
    ...(size && !main ? [`one ${size.unit} a row`] : []),
    ...others.map(({ quantity, column }) => `${quantity.label} from ${layout.title(column)}`),
    ...(axes.length > 3
      ? [
          `${axes.length} coordinates from ${layout.title(axes[0].column)} to ${quote(layout.heading(axes[axes.length - 1].column))}`,
        ]
      : axes.map(({ key, column }) => `${key} from ${layout.title(column)}`)),
  ];
}
