import type { NumberArray } from "../../index.js";
import { InvalidFileError } from "../errors.js";
import type { NamedProblem } from "../types.js";
import { alignList, type List, type ListColumn, readList } from "./list.js";
import { Side } from "./side.js";
import type { Context, Tables } from "./table.js";
import { ROLE_WORDS } from "./vocabulary.js";

/** What differs between reading the groups and reading the places. */
const KINDS = {
  supply: {
    noun: "group",
    names: "groupNames",
    congestion: "congestionPerGroup",
    penalty: "unservedCost",
    penaltyQuantity: { label: "unserved cost", infinity: "forbidden" },
  },
  demand: {
    noun: "place",
    names: "placeNames",
    congestion: "congestionPerPlace",
    penalty: "crowding",
    penaltyQuantity: { label: "crowding", min: 0 },
  },
} as const;

export interface Coordinates {
  source: string;
  axes: string;
  points: number[][];
}

/** All that the files say of the groups, or of the places. */
export interface SideFields {
  side: Side;
  sizes: NumberArray;
  congestion?: number | number[];
  /** The unserved cost of groups, or the crowding of places. */
  penalty?: number | number[];
  coordinates?: Coordinates;
}

export interface JsonBase extends NamedProblem {
  fileName: string;
}

export function readSideFields(
  role: "supply" | "demand",
  tables: Tables,
  base: JsonBase | undefined,
  wantsCoordinates: boolean,
  context: Context,
): SideFields {
  const kind = KINDS[role];
  const { constants = {} } = context.options;
  const extras = {
    [kind.congestion]: { label: "congestion", min: 0, words: ["congestion", ...ROLE_WORDS[kind.congestion]] },
    [kind.penalty]: { ...kind.penaltyQuantity, words: ROLE_WORDS[kind.penalty] },
  } as Record<typeof kind.congestion | typeof kind.penalty, ListColumn>;
  const hasRouteCongestion = tables.congestion !== undefined || constants.congestion !== undefined;
  const inSameTable = [kind.penalty, ...(hasRouteCongestion ? [] : [kind.congestion])].filter(
    (field) => !tables[field] && constants[field] === undefined,
  );

  const table = tables[role];
  const pointsTable = tables[`${role}Points`];
  const option = `${role}Column` as const;
  const request = {
    main: {
      label: `${kind.noun}'s size`,
      min: 0,
      words: ROLE_WORDS[role].slice(0, 3),
      option,
      chosen: context.options[option],
    },
    optional: Object.fromEntries(inSameTable.map((field) => [field, extras[field]])),
    coordinates: wantsCoordinates && !pointsTable,
  };
  const list = table && readList(table, request, context);

  let side: Side;
  if (base) side = new Side(kind.noun, base.fileName, base.problem[role].length, base[kind.names]);
  else if (list) side = new Side(kind.noun, list.table.label, list.count, list.names?.values, list.names?.heading);
  else {
    throw new InvalidFileError(
      `There is no ${role} table, which gives each ${kind.noun}'s name and size. Add a file for it, or a sheet called "${role}".`,
      "role",
    );
  }
  const columns = list && base ? alignList(list, side) : (list?.columns ?? {});

  const extra = (field: keyof typeof extras): number | number[] | undefined => {
    const own = tables[field];
    if (!own) return constants[field] ?? columns[field];
    return alignList(readList(own, { main: extras[field] }, context), side).main;
  };
  const coordinates = pointsTable
    ? toCoordinates(pointsTable.label, alignList(readList(pointsTable, { coordinates: true }, context), side), true)
    : toCoordinates(side.source, columns, false);
  const sizes = columns.main ?? base?.problem[role] ?? [];
  return { side, sizes, congestion: extra(kind.congestion), penalty: extra(kind.penalty), coordinates };
}

function toCoordinates(source: string, columns: List["columns"], required: boolean): Coordinates | undefined {
  const axes = ["latitude", "longitude", "x", "y", "z"].filter((axis) => columns[axis]);
  if (!axes.length && !required) return undefined;
  if (!["latitude, longitude", "x", "x, y", "x, y, z"].includes(axes.join(", "))) {
    throw new InvalidFileError(
      `${source}: the coordinate columns are ${axes.join(", ") || "missing"}. Head them either "latitude" and "longitude", or "x", "y" and optionally "z".`,
    );
  }
  const values = axes.map((axis) => columns[axis] ?? []);
  return { source, axes: axes.join(", "), points: values[0].map((_, k) => values.map((axis) => axis[k])) };
}
