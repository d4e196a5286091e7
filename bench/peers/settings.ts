// The settings that came closest to winning in a wider search, likeliest first. docs/performance.md lists the rest.

import { availableParallelism } from "node:os";
import type { Setting } from "./python.js";

const threads = availableParallelism();
const UNIT_SCALE = { massUnit: "total", costUnit: "largest" } as const;

/** `qrot_grssn` takes the same steps in any units, on one thread; its shift and the side it starts from matter. */
export const REGOT_QUADRATIC: Setting[] = [
  { solver: "qrot_grssn" },
  { solver: "qrot_grssn", options: { shift: 1e-5 } },
  { solver: "qrot_grssn", options: { shift: 1e-4 }, transposed: true },
  { solver: "qrot_grssn", options: { method: 1 }, transposed: true },
  { solver: "qrot_assn", ...UNIT_SCALE, threads },
];

/** Units change its time little. The default `stopThr` ends it far from the marginals. */
export const POT_QUADRATIC: Setting[] = [
  { solver: "smooth_ot_semi_dual", options: { stopThr: 1e-13 }, transposed: true },
  { solver: "smooth_ot_semi_dual", options: { stopThr: 1e-15 } },
];

/** It runs on one thread: POT now ignores `numThreads`. */
export const POT_LINEAR: Setting[] = [{ solver: "emd" }, { solver: "emd", transposed: true }];

/** Where routes are forbidden. Older versions of POT take no sparse costs, and fail these. */
export const POT_SPARSE: Setting[] = [
  { solver: "emd", sparse: true },
  { solver: "emd", sparse: true, transposed: true },
];

export const CVXOPT_QUADRATIC: Setting[] = [
  { solver: "coneqp", massUnit: "mean" },
  { solver: "coneqp" },
  { solver: "coneqp", massUnit: "mean", threads },
];

export const POT_ENTROPIC: Setting[] = [
  { solver: "sinkhorn", massUnit: "total", threads },
  { solver: "sinkhorn", massUnit: "total" },
];

export const REGOT_ENTROPIC: Setting[] = [
  { solver: "sinkhorn_ssns", massUnit: "total" },
  { solver: "sinkhorn_ssns", massUnit: "total", threads },
  { solver: "sinkhorn_splr", ...UNIT_SCALE, threads },
];

/** POT's L-BFGS stalls before it reaches 1e-9, so its answers count from here. */
export const POT_QUADRATIC_ACCURACY = 1e-6;
