import type { NumberArray } from "../../index.js";
import { InvalidFileError } from "../errors.js";
import type { NamedProblem } from "../types.js";
import type { Form } from "./choices.js";
import { type Coordinates, toCoordinates } from "./coordinates.js";
import { alignList, type List, readList } from "./list.js";
import type { ListColumn, ListRequest } from "./list-columns.js";
import { Side } from "./side.js";
import type { Context, Tables } from "./table.js";
import { ROLE_WORDS } from "./vocabulary.js";

/** What differs between reading the groups and reading the places. */
const KINDS = {
  supply: {
    noun: "group",
    unit: "person",
    names: "groupNames",
    congestion: "congestionPerGroup",
    penalty: "unservedCost",
    penaltyQuantity: { label: "unserved cost", infinity: "forbidden", isPrice: true },
  },
  demand: {
    noun: "place",
    unit: "seat",
    names: "placeNames",
    congestion: "congestionPerPlace",
    penalty: "crowding",
    penaltyQuantity: { label: "crowding", min: 0 },
  },
} as const;

/** All that the files say of the groups, or of the places. */
export interface SideFields {
  side: Side;
  sizes: NumberArray;
  congestion?: number | number[];
  /** The unserved cost of groups, or the crowding of places. */
  penalty?: number | number[];
  coordinates?: Coordinates;
  /** Coordinates that serve only a map. */
  locations?: Coordinates;
  list?: List;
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
  form?: Form,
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
  const request: ListRequest = {
    main: { label: `${kind.noun}'s size`, min: 0, words: ROLE_WORDS[role].slice(0, 3) },
    size: { option: `${role}Column`, unit: kind.unit },
    optional: Object.fromEntries(inSameTable.map((field) => [field, extras[field]])),
    coordinates: pointsTable ? undefined : wantsCoordinates ? "needed" : "if-sound",
    raw: form?.claim,
  };
  let list = table && readList(table, request, context);

  let side: Side;
  if (base) side = new Side(kind.noun, base.fileName, base.problem[role].length, base[kind.names]);
  else if (list)
    side = new Side(kind.noun, list.table.label, list.count, list.names?.values, list.names?.heading, list.ids);
  else {
    throw new InvalidFileError(
      `There is no ${role} table, which gives each ${kind.noun}'s name and size. Add a file for it, or a sheet called "${role}".`,
      "role",
    );
  }
  if (list && base) list = alignList(list, side, context);
  const columns = list?.columns ?? {};

  const extra = (field: keyof typeof extras): number | number[] | undefined => {
    const own = tables[field];
    if (!own) return constants[field] ?? columns[field];
    return alignList(readList(own, { main: extras[field] }, context), side, context).columns.main;
  };
  const located = pointsTable
    ? alignList(readList(pointsTable, { coordinates: "needed" }, context), side, context)
    : list;
  const isNeeded = wantsCoordinates || pointsTable !== undefined;
  if (isNeeded && located?.table.hasShapes && !Object.keys(located.axes).length) {
    throw new InvalidFileError(
      `${located.table.label}: the features are not points. Export their centroids, or give costs.`,
    );
  }
  const isSound = isNeeded || /^(latitude,longitude|x,y(,z)?)$/.test(Object.keys(located?.axes ?? {}).join());
  const coordinates = located && isSound ? toCoordinates(located, side, pointsTable !== undefined) : undefined;
  return {
    side,
    list,
    sizes: columns.main ?? base?.problem[role] ?? [],
    congestion: extra(kind.congestion),
    penalty: extra(kind.penalty),
    [isNeeded ? "coordinates" : "locations"]: coordinates,
  };
}
