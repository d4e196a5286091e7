/** An address in WebAssembly memory; 0 stands for "absent". Above 2 GiB it arrives negative. */
export type Address = number;

/** What assembly/index.ts exports. A boolean result arrives as 0 or 1. */
export interface Kernel {
  memory: WebAssembly.Memory;
  reset(): void;
  allocateBytes(bytes: number): Address;
  mark(): Address;
  rewind(mark: Address): void;

  inspect(values: Address, count: number, range: Address): number;
  sumOf(values: Address, count: number): number;
  roundDown(values: Address, count: number): void;
  roundUp(values: Address, count: number): void;
  allWhole(values: Address, count: number): number;
  transposeBand(
    source: Address,
    rows: number,
    columns: number,
    target: Address,
    stride: number,
    range: Address,
  ): number;
  scatter(source: Address, slot: Address, count: number, target: Address): void;
  orderRoutes(
    rowOf: Address,
    columnOf: Address,
    count: number,
    rows: number,
    columns: number,
    start: Address,
    column: Address,
    slot: Address,
  ): number;

  makeSide(
    count: number,
    mass: Address,
    atMost: boolean,
    idleCost: Address,
    crowding: Address,
    price: Address,
  ): Address;
  makeValues(values: Address, varies: boolean): Address;
  makeDense(rows: Address, columns: Address, cost: Address, congestion: Address, capacity: Address): Address;
  makeSparse(
    rows: Address,
    columns: Address,
    cost: Address,
    congestion: Address,
    capacity: Address,
    start: Address,
    column: Address,
  ): Address;
  startListing(groups: number, places: number): Address;
  listAllowed(allowed: Address, costs: Address, count: number, maxCost: number): number;
  leastAllowed(allowed: Address): number;
  makeListed(allowed: Address, transposed: boolean, congestion: Address, capacity: Address): Address;
  makePoints(side: Address, coordinates: Address, dimensions: number, metric: number, congestion: Address): Address;
  makePointRoutes(
    rows: Address,
    columns: Address,
    metric: number,
    perDistance: number,
    capacity: number,
    maxCost: number,
  ): Address;
  forbidPointPairs(routes: Address, rows: Address, columns: Address, start: Address, column: Address): void;
  longestDistance(routes: Address): number;
  makeModel(
    routes: Address,
    rows: Address,
    columns: Address,
    transposed: boolean,
    integer: boolean,
    entropy: number,
    warmRoutes: number,
  ): Address;
  describeCosts(
    model: Address,
    fixedCost: number,
    leastCost: number,
    greatestCost: number,
    leastCongestion: number,
    greatestCongestion: number,
    restricted: boolean,
    openingCost: Address,
  ): void;

  forbidAbove(cost: Address, count: number, maxCost: number): void;
  forbidPairs(routes: Address, start: Address, column: Address): void;
  setLoadRules(side: Address, penalty: Address, minimumLoad: Address): void;
  setOpeningRules(places: Address, openingCost: Address, mustOpen: Address): void;
  setBranchingRules(model: Address, maxOpenPlaces: number, minimumFlow: Address): void;
  setWarmPlan(model: Address, from: Address, to: Address, flow: Address, count: number): void;

  solve(
    model: Address,
    method: number,
    tolerance: number,
    maxIterations: number,
    treeMemory: number,
    watched: boolean,
  ): Address;
}

/** What assembly/host.ts imports to watch a solve. */
export interface Watcher {
  reportProgress(
    iterations: number,
    marginalError: number,
    objective: number,
    lowerBound: number,
    nodes: number,
  ): boolean;
  timeIsUp(): boolean;
}
