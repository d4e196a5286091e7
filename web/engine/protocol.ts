// What the page and its worker say to each other. Whatever grows with the number of routes stays in the worker.
import type { Plan, PlannedSolution, Points, Problem, Progress } from "hqot";
import type { NamedProblem, ReadOptions, TableRole } from "hqot/io";
import type { Findings } from "../../src/report/findings.js";
import type { FlowMap } from "../../src/report/map.js";

export interface TownSource {
  kind: "town";
  groups: number;
  places: number;
  seed: number;
}

/** Observed flows with their costs make a whole case. */
export type FileRole = TableRole | "flows";

export interface FilesSource {
  kind: "files";
  files: { file: File; role?: FileRole }[];
  options: ReadOptions;
  balance?: Problem["balance"];
}

export type Source =
  { kind: "example"; name: string } | { kind: "table"; table: NamedProblem } | TownSource | FilesSource;

export interface Settings {
  /** What the case's congestion is multiplied by. */
  strength: number;
  integer: boolean;
  /** In place of the case's congestion: a trip feels twice as long when this many people share it. */
  doublesAt?: number;
  /** In place of the case's congestion: one that is fitted to today's flows. */
  fitted: boolean;
  maxCost?: number;
  /** The places that the visitor has closed, and those that must open. */
  closed: number[];
  kept: number[];
  unit?: string;
  within?: number;
}

export type TodaySource = { file: File } | { plan: Plan };

export interface TodayView {
  isRead: boolean;
  isFitted: boolean;
  remarks: string[];
  fault?: string;
}

export interface PlanRequest {
  source: Source;
  /** Changes whenever `source` does, so that the worker reads each source once. */
  sourceKey: number;
  today?: TodaySource;
  todayKey: number;
  /** Left out for a new case, which starts from its own. */
  settings?: Settings;
  compare: boolean;
}

/** A small dense problem, with all its names and its two matrices spelled out. */
export interface EditableTable {
  description?: string;
  locations?: Points;
  groupNames: string[];
  placeNames: string[];
  problem: Problem & { supply: number[]; demand: number[]; cost: number[][]; congestion: number[][] };
}

export interface CaseSummary {
  description: string;
  groups: number;
  places: number;
  people: number;
  seats: number;
  notes: string[];
  readings: string[];
  unit: string;
  settings: Settings;
  placesMayClose: boolean;
  /** For a case with no congestion of its own: what strength 1 puts on every route. */
  addedCongestion?: number;
  hasEntropy: boolean;
  hasWholeSizes: boolean;
  editable?: EditableTable;
}

export interface HeatmapAxis {
  /** The name of the largest group or place in each row or column. */
  labels: string[];
  /** How many groups or places share a row or column. */
  binSize: number;
}

export interface Heatmap {
  rows: HeatmapAxis;
  columns: HeatmapAxis;
  /** Row-major. */
  people: Float64Array;
  rowSizes: Float64Array;
  order: "listed" | "north-to-south" | "main-place";
}

export interface RouteChange {
  group: string;
  place: string;
  before: number;
  after: number;
}

/** What any model's plan looks like, and what it costs under the case's own congestion. */
export interface PlanPicture extends Pick<PlannedSolution, "status" | "gap"> {
  seconds: number;
  cost: number;
  routesUsed: number;
  heatmap: Heatmap;
  map?: FlowMap;
}

export interface PlanView extends PlanPicture {
  warmStarted: boolean;
  findings: Findings;
  placed: number;
  /** Against the plan that ignores congestion, where both were proved optimal. An entropic case has none. */
  effect?: { moved: number; linearCost: number; linearRoutes: number; gains: RouteChange[] };
}

export type ModelName = "linear" | "homogeneous" | "heterogeneous" | "entropic";

export type ModelView = { model: ModelName; note?: string } & ({ picture: PlanPicture } | { picture?: undefined });

export interface Failure {
  title: string;
  message: string;
  /** The control among the reading options that would settle it. */
  option?: string;
}

export type EngineEvent =
  | { type: "case"; summary: CaseSummary }
  | { type: "progress"; stage: string; progress?: Progress; blocks?: boolean }
  | { type: "today"; view: TodayView }
  | { type: "plan"; view: PlanView }
  | { type: "model"; view: ModelView }
  /** `sources` is what the reader took from the files and doubted, which often explains the failure. */
  | { type: "failure"; failure: Failure; sources?: string[] }
  | { type: "file"; name: string; file: Blob }
  | { type: "no-file"; failure: Failure }
  | { type: "pinned"; plan: Plan }
  | { type: "done" };

export type FileFormat = "csv" | "xlsx" | "geojson";

export type Command =
  { type: "plan"; request: PlanRequest } | { type: "file"; format: FileFormat } | { type: "pin" } | { type: "abort" };

/** Events carry the number of the command that caused them. */
export type Numbered<Message> = Message & { job: number };
