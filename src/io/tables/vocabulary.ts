import type { TableRole } from "../types.js";
import type { Quantity } from "./numbers.js";
import type { Cell } from "./table.js";

const words = (list: string): string[] => list.split(" ");

/** A heading, sheet name or file name without case, accents, punctuation or a unit in brackets. */
export function keyword(cell: Cell | undefined): string {
  return String(cell ?? "")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=\S\s?)[([][^()[\]]*[)\]]$/, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

// English and Spanish. Where several headings of one table are in a list, the earlier word wins.
export const GROUP_WORDS = words("from origin source group origen desde grupo");
export const PLACE_WORDS = words("to destination target place destino hacia hasta lugar");
export const NAME_WORDS = words(
  "name names nombre label group grupo place lugar school colegio escuela hospital clinic facility town pueblo city ciudad district distrito region id code codigo",
);
export const SIZE_WORDS = words(
  "size mass population people persons students pupils patients seats beds capacity count amount quantity value poblacion personas alumnos estudiantes pacientes plazas vacantes camas capacidad cantidad valor",
);
export const AXIS_WORDS = {
  latitude: words("latitude lat latitud"),
  longitude: words("longitude lon long lng longitud"),
  x: ["x"],
  y: ["y"],
  z: ["z"],
};

export const ROLE_WORDS: Record<TableRole, string[]> = {
  supply: words("supply supplies oferta groups grupos origins towns"),
  demand: words("demand demands demanda places lugares destinations hospitals schools"),
  cost: words("cost costs costo costos coste costes"),
  congestion: words("congestion"),
  fixedCost: words("fixedcost fixedcosts costofijo"),
  capacity: words("capacity capacities capacidad"),
  openingCost: words("openingcost openingcosts costodeapertura"),
  routes: words("routes rutas"),
  crowding: words("crowding"),
  unservedCost: words("unservedcost unservedcosts"),
  supplyPoints: words("supplypoints"),
  demandPoints: words("demandpoints"),
  congestionPerGroup: words("congestionpergroup"),
  congestionPerPlace: words("congestionperplace"),
  forbidden: words("forbidden forbiddenroutes prohibido prohibida prohibidas prohibidos rutasprohibidas"),
  minimumFlow: words("minimumflow minimumflows minflow flujominimo"),
  minimumLoad: words("minimumload minimumloads minload cargaminima"),
  supplyPenalty: words("supplypenalty supplypenalties penalizaciondeoferta penalizacionoferta"),
  demandPenalty: words("demandpenalty demandpenalties penalizaciondedemanda penalizaciondemanda"),
  placeOpeningCost: words("placeopeningcost placeopeningcosts costodeaperturadellugar costedeaperturadellugar"),
  mustOpen: words("mustopen mustbeopen muststayopen debeabrir debeabrirse"),
};

export const TABLE_ROLES = Object.keys(ROLE_WORDS) as readonly TableRole[];

export function roleNamed(name: string): TableRole | undefined {
  const key = keyword(name);
  return TABLE_ROLES.find((role) => ROLE_WORDS[role].includes(key));
}

/** The role that a file's name states, as in "supply.csv" or "Opening costs 2025.csv", if it states exactly one. */
export function guessRole(fileName: string): TableRole | undefined {
  const parts = fileName
    .replace(/^.*[\\/]|\.\w+$/g, "")
    .split(/[^\p{L}\p{M}]+/u)
    .filter(Boolean);
  const roles = new Set<TableRole>();
  for (let start = 0; start < parts.length; start++) {
    for (let length = 5; length > 0; length--) {
      const role = roleNamed(parts.slice(start, start + length).join(""));
      if (!role) continue;
      roles.add(role);
      start += length - 1;
      break;
    }
  }
  // "Costs with forbidden cells" are costs.
  if (roles.size > 1) roles.delete("forbidden");
  return roles.size === 1 ? [...roles][0] : undefined;
}

export interface RouteQuantity extends Quantity {
  /** The value of a route that a long table leaves out. */
  absent: number;
  /** An empty cell has that value too. */
  isOptional?: boolean;
}

export const ROUTE_FIELDS = {
  cost: { label: "cost", infinity: "forbidden", isPrice: true, absent: Infinity },
  congestion: { label: "congestion", min: 0, absent: 0 },
  fixedCost: { label: "fixed cost", isPrice: true, absent: 0 },
  capacity: { label: "capacity", min: 0, infinity: "unlimited", absent: Infinity },
  openingCost: { label: "opening cost", min: 0, isPrice: true, absent: 0 },
  minimumFlow: { label: "minimum flow", min: 0, infinity: "inf", absent: 0 },
} satisfies Record<string, RouteQuantity>;

export type RouteField = keyof typeof ROUTE_FIELDS;
export const ROUTE_FIELD_NAMES = Object.keys(ROUTE_FIELDS) as RouteField[];
