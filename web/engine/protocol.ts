// What the page and its worker say to each other. Whatever grows with the number of routes stays in the worker.
import type { PlannedSolution, Problem, Progress } from "hqot";
import type { NamedProblem, ReadOptions, TableRole } from "hqot/io";
import type { CostParts } from "../../src/cli/costs.js";

export interface TownSource {
  kind: "town";
  groups: number;
  places: number;
  seed: number;
}

export interface FilesSource {
  kind: "files";
  files: { file: File; role?: TableRole }[];
  options: ReadOptions;
  balance?: Problem["balance"];
}

export type Source =
  { kind: "example"; name: string } | { kind: "table"; table: NamedProblem } | TownSource | FilesSource;

export interface Settings {
  /** What the case's congestion is multiplied by. */
  strength: number;
  integer: boolean;
}

export interface PlanRequest {
  source: Source;
  /** Changes whenever `source` does, so that the worker reads each source once. */
  sourceKey: number;
  /** Left out for a new case, which starts from its own. */
  settings?: Settings;
  compare: boolean;
}

/** A small dense problem, with all its names and its two matrices spelled out. */
export interface EditableTable {
  description?: string;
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
  settings: Settings;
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

export type Position = [x: number, y: number];

/** Routes that are drawn alike. */
export interface RouteBundle {
  /** An index into `FlowMap.thresholds`: the routes carry less than that one, or more than all. */
  band: number;
  /** Whether the plan without congestion leaves these routes empty. */
  opened: boolean;
  /** x₁, y₁, x₂, y₂ for each route. */
  ends: number[];
}

export interface FlowMap {
  bounds: [Position, Position];
  outline?: Position[];
  unit: string;
  groups: Position[];
  places: { name: string; at: Position; load: number }[];
  thresholds: number[];
  bundles: RouteBundle[];
  routesShown: number;
  /** False where the plan without congestion is not known. */
  marksOpened: boolean;
}

export interface Places {
  names: readonly string[];
  loads: Float64Array;
  seats: Float64Array;
  prices: Float64Array;
  /**
   * Where every seat must be filled, a new seat displaces one elsewhere.
   * Prices mean nothing short of the optimum, or with opening costs.
   */
  meaning: "added-seat" | "moved-seat" | "none";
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

export interface PlanView extends PlanPicture, Pick<PlannedSolution, "marginalError" | "warnings"> {
  warmStarted: boolean;
  parts: CostParts;
  placed: number;
  unserved: number;
  places: Places;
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
  | { type: "progress"; stage: string; progress?: Progress }
  | { type: "plan"; view: PlanView }
  | { type: "model"; view: ModelView }
  | { type: "failure"; failure: Failure }
  | { type: "csv"; file: Blob }
  | { type: "done" };

export type Command = { type: "plan"; request: PlanRequest } | { type: "csv" } | { type: "abort" };

/** Events carry the number of the command that caused them. */
export type Numbered<Message> = Message & { job: number };
