// What a column's heading says, word by word, in English or Spanish and in any spelling style.
import type { Cell } from "./table.js";

const set = (list: string): Set<string> => new Set(list.split(/\s+/));

const FROM = set(`from origin origins orig ori source sources src start input in o home group
  origen origenes desde inicio inicial entrada partida salida procedencia fuente grupo`);
// Shapefiles cut headings to ten letters.
const TO = set(`to destination destinations destinatio destinat dest dst des target targets tgt end near d place
  destino destinos hacia hasta fin final llegada objetivo lugar`);
const ID = set(`id ids fid oid gid vid uid uuid objectid geoid code key ref index idx node vertex urn email mail
  identifier codigo cod clave cve identificador indice nodo ubigeo dni correo`);
const NUMBER = set("number num no nr nro numero n");
const NAME = set("name names label nombre nombres nom");
const SURNAME = set("surname last family apellido apellidos");
const CONTACT = set(`contact parent guardian mother father teacher principal head manager owner user file contacto
  padre madre tutor apoderado director responsable usuario`);
const FILLER = set("of the de del la el your full first given tu su completo y electronico");
const GROUP_NOUNS = set(`town village city district zone tract block ward neighbourhood neighborhood community
  municipality county region settlement household student pupil patient person child applicant customer client
  pueblo ciudad distrito zona barrio manzana comuna comunidad municipio localidad provincia hogar alumno estudiante
  paciente persona cliente`);
const PLACE_NOUNS = set(`school hospital clinic facility site centre center campus shelter depot warehouse store
  colegio escuela clinica centro sede establecimiento instituto institucion albergue almacen educativo educativa`);
const SIZE = set(`size mass population pop people persons students pupils patients children kids residents inhabitants
  households applicants seats beds places spaces slots vacancies capacity cap count headcount quantity qty enrolment
  enrollment enrolled supply demand tamano poblacion pob personas alumnos alumnas alumnado estudiantes pacientes ninos
  habitantes hab residentes hogares plazas vacantes camas cupo cupos asientos aforo capacidad cantidad matricula
  matriculas matriculados oferta demanda`);
const MEASURE = set(`cost costs time times duration durations distance distances dist length minutes minute min mins
  seconds sec secs hours km kilometers kilometres meters metres miles traveltime travel trav tt impedance price fare
  fee costo coste costos costes tiempo duracion distancia minutos segundos horas kilometros metros precio tarifa`);
const RATIO = set("per por rate ratio density pct percent percentage share avg average mean tasa densidad porcentaje");
const RULE = set("minimum minimo minima penalty penalizacion");
/** Numbers that describe a person or a site, and count nobody. */
const ATTRIBUTE = set(`grade class form year age birth born dob postcode postal zip zipcode cp phone tel telephone
  mobile score mark gpa rank priority lottery level income date timestamp elevation altitude floor rating gender sex
  type category status siblings grado curso clase ano anio edad nacimiento telefono celular nota puntaje puntuacion
  rango orden prioridad nivel ingreso ingresos fecha altitud piso genero sexo tipo categoria hermanos temporal
  transfers legs stops transbordos seq shape geometry geom wkt`);
const AXES = {
  latitude: set("latitude lat latitud"),
  longitude: set("longitude lon long lng longitud"),
  x: set("x easting"),
  y: set("y northing"),
  z: set("z"),
};
const AXIS_FILLER = set("coord coords coordinate coordenada point centroid utm dd deg degrees decimal wgs gps geo");
const CHOICE = set("choice choices preference preferences pref option rank opcion preferencia eleccion prioridad");
const ORDINALS = [
  "first primera primer primero",
  "second segunda segundo",
  "third tercera tercer tercero",
  "fourth cuarta cuarto",
  "fifth quinta quinto",
  "sixth sexta sexto",
  "seventh septima septimo",
  "eighth octava octavo",
  "ninth novena noveno",
  "tenth decima decimo",
].map(set);

export type Axis = keyof typeof AXES;

const KNOWN = new Set(
  [FROM, TO, ID, NUMBER, NAME, SURNAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, SIZE, MEASURE, RATIO, RULE, ATTRIBUTE]
    .concat(Object.values(AXES), AXIS_FILLER, CHOICE, ORDINALS, set("total agg"))
    .flatMap((words) => [...words]),
);
const LONGEST_HEADING = 200;
const LONGEST_COMPOUND = 24;

/** "originid" as "origin" and "id". Single letters would split too many words, so only axes and ends may be one. */
function splitCompound(word: string, parts = 3): string[] | undefined {
  if (KNOWN.has(word)) return [word];
  if (parts === 1 || word.length > LONGEST_COMPOUND) return undefined;
  if (/^([xyz]coord|[od]id)$/.test(word)) return [word[0], word.slice(1)];
  for (let cut = word.length - 2; cut >= 2; cut--) {
    const rest = KNOWN.has(word.slice(0, cut)) && splitCompound(word.slice(cut), parts - 1);
    if (rest) return [word.slice(0, cut), ...rest];
  }
  return undefined;
}

function wordsOf(text: string): string[] {
  const spaced = text
    .slice(0, LONGEST_HEADING)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(\p{Ll})(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, "$& ");
  return (spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).flatMap((word) => splitCompound(word) ?? word);
}

const isDigits = (word: string): boolean => /^\d/.test(word);

export class Heading {
  /** Without a unit in brackets. */
  readonly words: string[];
  private readonly text: string;

  constructor(cell: Cell | undefined) {
    this.text = String(cell ?? "");
    this.words = wordsOf(this.text.slice(0, LONGEST_HEADING).replace(/(?<=\S\s?)[([][^()[\]]*[)\]]$/, ""));
  }

  private has(...kinds: Set<string>[]): boolean {
    return this.words.some((word) => kinds.some((kind) => kind.has(word)));
  }

  private hasOnly(...kinds: Set<string>[]): boolean {
    return this.words.length > 0 && this.words.every((word) => kinds.some((kind) => kind.has(word)));
  }

  /** The row numbers that pandas, R and QGIS put first. */
  get isIndex(): boolean {
    return /^(|unnamed: \d+|\.\.\.1|field_1|#)$/i.test(this.text);
  }

  get isId(): boolean {
    if (this.has(ATTRIBUTE, SIZE, MEASURE)) return false;
    const isNumbered = this.has(NUMBER) && this.hasOnly(NUMBER, FILLER, GROUP_NOUNS, PLACE_NOUNS, FROM, TO);
    return this.has(ID) || (isNumbered && (this.words.length > 1 || /^n[or]/.test(this.words[0])));
  }

  /** It says "name", and not of a parent or other contact. */
  get isName(): boolean {
    return this.has(NAME) && !this.has(SIZE, CONTACT);
  }

  /** It names nothing but a group or a place: "school_name", "pupil", "nombre del centro". */
  get isOwnName(): boolean {
    return this.hasOnly(NAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, FROM, TO) && this.has(NAME, GROUP_NOUNS, PLACE_NOUNS);
  }

  get isSurname(): boolean {
    return this.has(SURNAME) && this.hasOnly(SURNAME, NAME, FILLER, GROUP_NOUNS);
  }

  get isSize(): boolean {
    if (this.has(ID, NAME, RATIO, RULE, MEASURE)) return false;
    return this.has(SIZE) || /^(n|total|number|numero)$/.test(this.words.join(" "));
  }

  /** "Grade" describes a row, but "Grade 7" may count its people. */
  get isAttribute(): boolean {
    if (this.isSize || this.words.some(isDigits)) return false;
    return this.has(ATTRIBUTE, MEASURE, RATIO, RULE) || this.hasOnly(GROUP_NOUNS, PLACE_NOUNS);
  }

  get isMeasure(): boolean {
    return this.has(MEASURE) && !this.has(ATTRIBUTE);
  }

  /** The whole cost of a route, beside columns for its legs. */
  get isWholeCost(): boolean {
    return /^((total|agg) cost|cost[eo] total)$/.test(this.words.join(" "));
  }

  get axis(): Axis | undefined {
    const words = this.words.filter((word) => !AXIS_FILLER.has(word) && !FILLER.has(word) && !/^\d\d/.test(word));
    const spanish = { este: "x", norte: "y" }[words.join()];
    if (spanish && this.has(AXIS_FILLER)) return spanish as Axis;
    const isOwner = (word: string): boolean => [GROUP_NOUNS, PLACE_NOUNS, FROM, TO].some((kind) => kind.has(word));
    // "y" is also a filler, in Spanish.
    const [word = this.words.includes("y") ? "y" : "", other] = words.filter((word) => !isOwner(word));
    return other ? undefined : (Object.keys(AXES) as Axis[]).find((axis) => AXES[axis].has(word));
  }

  /** The number in "x7" or "dim_7". */
  get dimension(): number | undefined {
    const match = /^(?:x|dim|dimension|coord) (\d+)$/.exec(this.words.join(" "));
    return match ? Number(match[1]) : undefined;
  }

  /** The end of a route that the column names: by a word such as "origin", or less surely by one such as "school". */
  get end(): { end: "from" | "to"; isSure: boolean } | undefined {
    if (this.has(MEASURE, ATTRIBUTE, SIZE, RATIO) || this.axis || this.words.some(isDigits)) return undefined;
    const [from, to] = [this.has(FROM), this.has(TO)];
    if (from !== to) {
      const isSure = this.hasOnly(FROM, TO, ID, NUMBER, NAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, AXIS_FILLER);
      return { end: from ? "from" : "to", isSure };
    }
    if (from || this.has(GROUP_NOUNS) === this.has(PLACE_NOUNS)) return undefined;
    return { end: this.has(GROUP_NOUNS) ? "from" : "to", isSure: false };
  }

  /** The rank in "2nd choice", "preference_2", "Segunda opción" or "Which school? [Second]". */
  get rank(): number | undefined {
    const words = wordsOf(this.text);
    const rest = words.filter((word) => !isDigits(word) && !/^(st|nd|rd|th|[aoª]|[rdt][ao]|er)$/.test(word));
    const ordinal = ORDINALS.findIndex((ordinals) => words.some((word) => ordinals.has(word))) + 1;
    const isBare = rest.every((word) => PLACE_NOUNS.has(word) || ORDINALS[ordinal - 1]?.has(word));
    if (!isBare && !words.some((word) => CHOICE.has(word)) && !/\[.*\]$/.test(this.text.slice(-40))) return undefined;
    // A question's own number comes first: "Q4. Choice 2".
    return ordinal || Number(words.findLast((word) => /^\d\d?$/.test(word))) || undefined;
  }

  get isChoice(): boolean {
    return this.has(CHOICE) || this.words.some((word) => /^(ranking|order|ordena|ordene|preferred)$/.test(word));
  }

  /** Any heading that a list is known to have. */
  get isKnown(): boolean {
    return this.isId || this.isName || this.isOwnName || this.isSize || this.isAttribute || this.axis !== undefined;
  }
}
