// What a column's heading says, word by word, in English or Spanish and in any spelling style.
import type { Cell } from "./table.js";
import { ATTRIBUTE, AXES, AXIS_FILLER, CHOICE, CIRCLE, COHORT, CONTACT, COUNT, DESTINATION, FILLER } from "./words.js";
import { FROM, GROUP_NOUNS, ID, KNOWN, MEASURE, MEMBERSHIP, NAME, NUMBER, ORDINALS, ORIGIN, PERIOD } from "./words.js";
import {
  PERSON_NOUNS,
  PLACE_NOUNS,
  POSTAL,
  RATIO,
  RULE,
  SIZE,
  SPANISH_ATTRIBUTE,
  SPARE,
  SURNAME,
  TO,
} from "./words.js";

export type Axis = keyof typeof AXES;

const LONGEST_HEADING = 200;
const LONGEST_COMPOUND = 24;
const ORDINAL_ENDING = /^(st|nd|rd|th|[aoª]|[rdt][ao]|er)$/;
const LIKING = /^(ranking|order|ordena|ordene|preferred|preferid[oa]|favou?rit[eoa])$/;

/** "originid" as "origin" and "id". Single letters would split too many words, so only axes and ends may be one. */
function splitCompound(word: string, parts = 3): string[] | undefined {
  if (KNOWN.has(word)) return [word];
  if (parts === 1 || word.length > LONGEST_COMPOUND) return undefined;
  if (/^([xyz]coord|[od](id|zone|zona|taz|node))$/.test(word)) return [word[0], word.slice(1)];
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
    if (this.isSerialNumber) return true;
    if (this.has(ATTRIBUTE, SIZE, MEASURE)) return false;
    const isNumbered = this.has(NUMBER) && this.hasOnly(NUMBER, FILLER, GROUP_NOUNS, PLACE_NOUNS, FROM, TO);
    return this.has(ID) || (isNumbered && (this.words.length > 1 || /^n[or]/.test(this.words[0])));
  }

  /** "NHS number" and "número de lista" label a row, where "total number" and "número de casos" count. */
  private get isSerialNumber(): boolean {
    const text = this.words.join(" ");
    if (/^(\w+ de matricula|matricula \w+)$/.test(text) && this.has(NUMBER)) return true;
    if (this.has(ATTRIBUTE, SIZE, MEASURE)) return false;
    if (/^roll (number|no)$/.test(text)) return true;
    const counts = this.has(COUNT) || /\b(total|max\w*|min\w*|\w+ed)\b/.test(text);
    return !counts && /. (number|no)$|^(numero|num|nro|no|n) de \w*[^s]$/.test(text);
  }

  /** It says "name", and not of a parent or other contact. */
  get isName(): boolean {
    return this.has(NAME) && !this.has(SIZE, CONTACT);
  }

  /** It names nothing but a group or a place: "school_name", "pupil", "nombre del centro". */
  get isOwnName(): boolean {
    return this.hasOnly(NAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, FROM, TO) && this.has(NAME, GROUP_NOUNS, PLACE_NOUNS);
  }

  /** Each row under it is one person: "pupil", "nombre del paciente". */
  get isPerson(): boolean {
    return this.has(PERSON_NOUNS) && this.hasOnly(PERSON_NOUNS, NAME, ID, FILLER);
  }

  get isSurname(): boolean {
    return this.has(SURNAME) && this.hasOnly(SURNAME, NAME, FILLER, GROUP_NOUNS);
  }

  get isSize(): boolean {
    return this.counts(SIZE) || /^(n|total|number|numero)$/.test(this.words.join(" "));
  }

  /** It counts people or seats, though it need not be the size. */
  get isCount(): boolean {
    return this.isSize || this.counts(COUNT);
  }

  /** It counts what is left of the seats: "available", "libres". */
  get isSpare(): boolean {
    return this.hasOnly(SPARE, FILLER);
  }

  get isSizeOfCircle(): boolean {
    return this.has(CIRCLE) && this.words.some((word) => /^(size|tamano)$/.test(word));
  }

  private counts(nouns: Set<string>): boolean {
    // "Patients per day" is a count, and "beds per 1000" is not.
    const isPeriod = (k: number): boolean => /^p[eo]r$/.test(this.words[k]) && PERIOD.has(this.words[k + 1]);
    const words = this.words.filter(
      (word, k) => !isPeriod(k) && !isPeriod(k - 1) && !/^(the|la|el|los|las)$/.test(word),
    );
    if (this.isSerialNumber || words.some((word) => [ID, NAME, RATIO, RULE, MEASURE].some((kind) => kind.has(word)))) {
      return false;
    }
    const at = words.findIndex((word) => nouns.has(word));
    if (at < 0 || words.some(isDigits)) return at >= 0;
    // The noun only says whose attribute it is in "age of pupils", "edad alumnos" and "pupils' age".
    const isOwner = /^(of|de|del)$/.test(words[at - 1])
      ? ATTRIBUTE.has(words[at - 2])
      : SPANISH_ATTRIBUTE.has(words[at - 1]) ||
        (at === words.length - 2 && ATTRIBUTE.has(words[at + 1]) && !SPANISH_ATTRIBUTE.has(words[at + 1]));
    return !isOwner;
  }

  /** "Grade" describes a row, but "Grade 7" may count its people. */
  get isAttribute(): boolean {
    if (this.isCount) return false;
    const numbers = this.words.filter(isDigits);
    if (!numbers.length) return this.has(ATTRIBUTE, MEASURE, RATIO, RULE) || this.hasOnly(GROUP_NOUNS, PLACE_NOUNS);
    // "Year 2024" heads that year's sizes, and "grade 2024" that year's grades.
    const isCohort = numbers.some((number) => number.length < 3);
    return this.words.some(
      (word) => ATTRIBUTE.has(word) && !(COHORT.has(word) && (isCohort || /^(year|ano|anio)$/.test(word))),
    );
  }

  /** It says where a row belongs: "current school", "census block", "sección". */
  get isMembership(): boolean {
    return (
      MEMBERSHIP.has(this.words[this.words.length - 1]) &&
      !this.isCount &&
      !this.has(NUMBER) &&
      !this.words.includes("total")
    );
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
    if (!other) return (Object.keys(AXES) as Axis[]).find((axis) => AXES[axis].has(word));
    // "stop_lat", but not "how long".
    const last = words[words.length - 1];
    return (["latitude", "longitude"] as const).find((axis) => AXES[axis].has(last) && !/^(how|max\w*)$/.test(word));
  }

  /** The number in "x7" or "dim_7". */
  get dimension(): number | undefined {
    const match = /^(?:x|dim|dimension|coord) (\d+)$/.exec(this.words.join(" "));
    return match ? Number(match[1]) : undefined;
  }

  /** The end of a route that the column names: by a word such as "origin", or less surely by one such as "school". */
  get end(): { end: "from" | "to"; isSure: boolean } | undefined {
    if (this.has(MEASURE, SIZE, RATIO) || this.axis || this.words.some(isDigits)) return undefined;
    if (this.words.some((word) => ATTRIBUTE.has(word) && !POSTAL.has(word))) return undefined;
    const [from, to] = this.has(ORIGIN, DESTINATION)
      ? [this.has(ORIGIN), this.has(DESTINATION)]
      : [this.has(FROM), this.has(TO)];
    if (from !== to) {
      const isSure = this.hasOnly(FROM, TO, ID, NUMBER, NAME, FILLER, GROUP_NOUNS, PLACE_NOUNS, AXIS_FILLER);
      return { end: from ? "from" : "to", isSure };
    }
    if (from || this.has(GROUP_NOUNS) === this.has(PLACE_NOUNS)) return undefined;
    return { end: this.has(GROUP_NOUNS) ? "from" : "to", isSure: false };
  }

  /** For a column that is known to be one end of a route: 1 if any word says the start, -1 if the end, or else 0. */
  get leaning(): number {
    const words = wordsOf(this.text);
    const text = words.join(" ");
    const says = (kind: Set<string>): number => Number(words.some((word) => kind.has(word)));
    const alone =
      Number(/^(de|i|(supply|oferta)( id)?)$/.test(text)) - Number(/^(j|(demand|demanda)( id)?)$/.test(text));
    // "school_town" is the school's.
    return says(ORIGIN) - says(DESTINATION) || alone || says(PERSON_NOUNS) - says(PLACE_NOUNS);
  }

  /** The rank in "2nd choice", "preference_2", "Segunda opción" or "Which school? [Second]". */
  get rank(): number | undefined {
    const words = wordsOf(this.text);
    const rest = words.filter((word) => !isDigits(word) && !ORDINAL_ENDING.test(word));
    const ordinal = ORDINALS.findIndex((ordinals) => words.some((word) => ordinals.has(word))) + 1;
    const isBare = rest.every(
      (word) => /^([pq]|en|lugar)$/.test(word) || PLACE_NOUNS.has(word) || ORDINALS[ordinal - 1]?.has(word),
    );
    if (!isBare && !words.some((word) => CHOICE.has(word)) && !/\[.*\]$/.test(this.text.slice(-40))) return undefined;
    const isRank = (word: string): boolean => /^\d\d?$/.test(word);
    const ended = words.find((word, k) => isRank(word) && /^(st|nd|rd|th)$/.test(words[k + 1]));
    // A question's own number comes first: "Q4. Choice 2".
    return ordinal || Number(ended ?? words.findLast(isRank)) || undefined;
  }

  get isChoice(): boolean {
    return this.has(CHOICE) || this.words.some((word) => LIKING.test(word));
  }

  /** Any heading that a list is known to have. */
  get isKnown(): boolean {
    return this.isId || this.isName || this.isOwnName || this.isSize || this.isAttribute || this.axis !== undefined;
  }
}
