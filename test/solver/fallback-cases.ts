// Small problems that a random search found, cut down and named for what goes wrong without some guard.
import { transpose } from "../support/problems.js";

export const PIVOTS_STALL_IN_WHOLE_NUMBERS = {
  integer: true,
  supply: [4, 3],
  demand: [3, 4],
  cost: [0, 3, 0, 0],
  congestion: [1e9, 0, 0, 0],
};

export const PIVOTS_STALL_IN_REAL_NUMBERS = {
  supply: [0.8, 2],
  demand: [0.2, 1.6, 1],
  cost: [0, 0, 0.7, 0, 0, 0],
  congestion: [7e10, 4e5, 0, 0, 0, 0],
};

export const ROUND_NEVER_ENDS = {
  supply: [7000, 60000, 0.04, 100000],
  demand: [127999.99999999627, 500000],
  cost: [Infinity, 1e5, 0, 5e5, 0, 0, Infinity, 0],
  congestion: [0, 0, 0, 0, 0, 3000, 0, 3000],
  balance: "demand-at-most",
  unservedCost: 0.08,
  crowding: 5000,
};

export const FLOW_CRAWLS_THROUGH_NARROW_SEGMENTS = {
  integer: true,
  supply: [3000, 0, 3e5, 1e6, 1.3e6, 8e4],
  demand: [4e5, 7e5, 1583000],
  cost: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.4, 0, 0, 0, 0, 0, 0],
  congestion: [0, 5e6, 6e7, 0, 0, 0, 0, 4e-4, 5e-6, 0, 1e11, 2e4, 40, 1e8, 1.3e8, 0, 5e-8, 3e-8],
};

export const NEWTON_STALLS = {
  supply: [70000, 0],
  demand: [7, 0.04, 69992.96],
  cost: [0, 0, 0, Infinity, Infinity, Infinity],
  congestion: [300, 1000, 0, 0, 0, 0],
  capacity: [10, 0.04, Infinity, Infinity, Infinity, Infinity],
};

export const ISLAND_MEETS_NO_CANDIDATE = {
  supply: [1, 0.06, 0],
  demand: [0.07, 0.99],
  cost: [4e6, 1e-6, 0, 0, 6, 248795000],
  congestion: [0, 0.7, 0, 0.07, 1, 0.5],
};

export const NEWTON_GETS_LOST = {
  integer: true,
  supply: [6, 10, 12, 8],
  demand: [0, 5, 5, 26],
  cost: [Infinity, Infinity, 2, 0, 0, 0, 0, 2, Infinity, 0, 1, 0, 0, 0, 1, 0],
  congestion: [0, 0, 0, 0, 0, 8e-10, 4e6, 0, 0, 0, 3e7, 3e6, 0, 3e6, 2, 4e-6],
};

export const FLOOR_DROPS_TOO_FAR = {
  supply: [1, 0.1],
  demand: [2],
  cost: [0.602, 0.39],
  congestion: [1e10, 100],
  balance: "demand-at-most",
  unservedCost: 0.635,
  crowding: 8,
};

export const STEP_OUTRUNS_THE_CANDIDATES = {
  supply: [0.007, 170000, 90000, 0, 9000, 800, 0.002, 20, 90, 80000, 100, 0.001, 0.00002, 20, 0, 9000, 40],
  demand: [100000, 300000],
  cost: transpose([
    [0.7, 0.9, 0, Infinity, 0.64, 0.08, 0, 0.2, 0.8, 0.28, 0.1, 0.6, 0.3, 0.4, Infinity, 0.2, 0.7],
    [0.1, 0.6, 0.7, 0, 0.8, 0.9, Infinity, 0.2, 0, 0.3, 0.3, 0.92, 0.5, 0.6, Infinity, 0.57, 0.73],
  ]),
  congestion: [0, 0, 0, 0, 0, 0, 700, 0, 0, 0, 0, 0, 0, 0, 0, 900, 0].map((first) => [first, 0]),
  balance: "demand-at-most",
  unservedCost: 3,
  crowding: 9,
};
