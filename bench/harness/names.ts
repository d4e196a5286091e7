// Lists of workloads that several suites share.

/** One congestion for all routes: the only quadratic model that RegOT and POT solve. */
export const HOMOGENEOUS = [
  "random/same/10/1000x1000",
  "random/same/0.1/1000x1000",
  "town/same/10/1000x1000",
  "town/same/0.1/1000x1000",
  "town/same/0.001/1000x1000",
  "town/same/0.1/10000x100",
];

/** A million routes each, from heavy congestion to none. */
export const MILLION_ROUTES = [
  "random/varied/10/1000x1000",
  "random/varied/0.1/1000x1000",
  "town/varied/10/1000x1000",
  "town/varied/0.1/1000x1000",
  "town/varied/0.001/1000x1000",
  "town/varied/0.000001/1000x1000",
  "town/wild/0.1/1000x1000",
  "ranks/varied/0.1/1000x1000",
  "town/varied/0.1/10000x100",
  "town/same/0/1000x1000",
];
