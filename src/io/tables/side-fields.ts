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

/** The fields with one number for each group or place. */
const EXTRAS = {
  congestionPerGroup: { of: "supply", label: "congestion", min: 0 },
  unservedCost: { of: "supply", label: "unserved cost", infinity: "forbidden", isPrice: true },
  supplyPenalty: { of: "supply", label: "supply penalty", min: 0 },
  congestionPerPlace: { of: "demand", label: "congestion", min: 0 },
  crowding: { of: "demand", label: "crowding", min: 0 },
  demandPenalty: { of: "demand", label: "demand penalty", min: 0 },
  minimumLoad: { of: "demand", label: "minimum load", min: 0, absent: 0 },
  placeOpeningCost: { of: "demand", label: "place opening cost", min: 0, absent: 0, isPrice: true },
} satisfies Record<string, Omit<ListColumn, "words"> & { of: "supply" | "demand" }>;

type Extra = keyof typeof EXTRAS;
const EXTRA_NAMES = Object.keys(EXTRAS) as Extra[];
const MUST_OPEN: ListColumn = { label: "must open", words: ROLE_WORDS.mustOpen, isAnswer: true };

const KINDS = {
  supply: { noun: "group", unit: "person", names: "groupNames" },
  demand: { noun: "place", unit: "seat", names: "placeNames" },
} as const;

/** All that the files say of the groups, or of the places. */
export interface SideFields {
  side: Side;
  sizes: NumberArray;
  extras: Partial<Record<Extra, number | number[]>>;
  /** The places that their list marks as open whatever it costs. */
  mustOpen?: number[];
  coordinates?: Coordinates;
  /** Coordinates that serve only a map. */
  locations?: Coordinates;
  list?: List;
}

export interface JsonBase extends NamedProblem {
  fileName: string;
}

const isCongestion = (field: Extra): boolean => field.startsWith("congestion");

function columnOf(field: Extra): ListColumn {
  return { ...EXTRAS[field], words: [...(isCongestion(field) ? ["congestion"] : []), ...ROLE_WORDS[field]] };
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
  const { constants = {}, mustOpen } = context.options;
  const fields = EXTRA_NAMES.filter((field) => EXTRAS[field].of === role);
  const hasRouteCongestion = tables.congestion !== undefined || constants.congestion !== undefined;
  const inSameTable = fields.filter(
    (field) => !tables[field] && constants[field] === undefined && !(hasRouteCongestion && isCongestion(field)),
  );

  const table = tables[role];
  const pointsTable = tables[`${role}Points`];
  const request: ListRequest = {
    main: { label: `${kind.noun}'s size`, min: 0, words: ROLE_WORDS[role].slice(0, 3) },
    size: { option: `${role}Column`, unit: kind.unit },
    optional: {
      ...Object.fromEntries(inSameTable.map((field) => [field, columnOf(field)])),
      ...(role === "demand" && !tables.mustOpen && !mustOpen && { mustOpen: MUST_OPEN }),
    },
    neverMain: [MUST_OPEN, ...EXTRA_NAMES.map(columnOf)].flatMap(({ words }) => words),
    coordinates: pointsTable ? undefined : wantsCoordinates ? "needed" : "if-sound",
    raw: form?.claim,
  };
  let list = table && readList(table, request, context);

  let side: Side;
  if (base) side = new Side(kind.noun, base.fileName, base.problem[role].length, base[kind.names]);
  else if (list) {
    side = new Side(
      kind.noun,
      list.table.label,
      list.count,
      list.names?.values,
      list.names?.heading,
      list.ids,
      list.codes,
    );
  } else {
    throw new InvalidFileError(
      `There is no ${role} table, which gives each ${kind.noun}'s name and size. Add a file for it, or a sheet called "${role}".`,
      "role",
    );
  }
  if (list && base) list = alignList(list, side, context);
  const columns = list?.columns ?? {};
  if (
    role === "demand" &&
    list?.unused.some((key) => ROLE_WORDS.openingCost.includes(key)) &&
    !columns.placeOpeningCost
  ) {
    context.notes.push(
      `${list.table.label}: an opening cost is paid by route. To pay it by place, head the column "place opening cost".`,
    );
  }

  const extras: SideFields["extras"] = {};
  for (const field of fields) {
    const own = tables[field];
    const main = columnOf(field);
    // In a table of its own, a place's opening cost needs no longer heading.
    if (field === "placeOpeningCost") main.words.push(...ROLE_WORDS.openingCost);
    const values = own
      ? alignList(readList(own, { main }, context), side, context, main).columns.main
      : (constants[field] ?? columns[field]);
    if (values !== undefined) extras[field] = values;
  }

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
    extras,
    mustOpen: columns.mustOpen?.flatMap((answer, place) => (answer ? place : [])),
    [isNeeded ? "coordinates" : "locations"]: coordinates,
  };
}
