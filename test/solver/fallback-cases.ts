// Small problems that a random search found, cut down and named for what goes wrong without some guard.

export const PIVOTS_STALL_IN_WHOLE_NUMBERS = {
  integer: true,
  supply: [2, 400, 2],
  demand: [202, 200, 2],
  cost: [0, 0.001, 0, 0, 0, 0.001, 9000, 0, 0],
  congestion: [2e6, 0, 2e-6, 0, 0, 0, 0.5, 0.06, 4e6],
};

export const PIVOTS_STALL_IN_REAL_NUMBERS = {
  supply: [0.8, 2],
  demand: [0.2, 1.6, 1],
  cost: [0, 0, 0.7, 0, 0, 0],
  congestion: [7e10, 4e5, 0, 0, 0, 0],
};

export const FLOW_CRAWLS_THROUGH_NARROW_SEGMENTS = {
  supply: [300, 200, 200],
  demand: [100, 200, 200, 100, 100],
  cost: [1600, 0.1, 0.08, 0.01, Infinity, 840, 0.234, 0.005, 0.4, 40, 1380, 0.072, 0.0384, Infinity, 0.018],
  congestion: [0, 0, 0, 0.4, 0, 76000, 0, 0, 0, 7.4e-8, 460, 0, 0, 0, 2],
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

export const STEP_OUTRUNS_THE_CANDIDATES = {
  integer: true,
  supply: [2, 1, 5, 3, 1],
  demand: [4, 6, 2],
  cost: [0.03, 1, 0.4, 80, 0.2, 1, 0.1, 40, 0.003, 0.6, 0, 0.1, 20, 100, 2],
  congestion: [0, 7e-6, 30000, 8e-4, 0.3, 8e-5, 0.002, 900, 20000, 2e-4, 0, 3000, 1e-6, 8, 0.005],
};

export const ANCHORED_STEPS_GET_LOST = {
  supply: [60, 20, 300],
  demand: [77, 242, 45, 1, 15],
  cost: [1, 2, 0, 0, 2, 0.5, 2, 0.9, 0, 1, 0.5, 0.4, 1, 0.9, 0.8],
  congestion: [0.002, 0, 0, 1e5, 300, 5e-6, 0.03, 1000, 2e-6, 0, 0, 8e4, 3e5, 2e-5, 0],
};

export const ANCHORED_FLOOR_FALLS_TOO_FAR = {
  supply: [1, 1, 1],
  demand: [6, 1, 1, 1],
  cost: [0.1, 0, 0.03, 8, 0, 0.1, 6, 0, 0, 1, 0.03, 1],
  congestion: [7e4, 6e-5, 3e4, 200, 0.01, 3e4, 100, 0, 30, 0.03, 0.002, 0],
  balance: "demand-at-most",
};

export const STEP_FLOODS_A_COLUMN = {
  integer: true,
  supply: [300, 10000, 1, 1000],
  demand: [20000, 1000, 90],
  cost: [0.08, 7, 4, 0.06, 0, 7, 10, 0, 10, 0, 9, 0],
  congestion: [0.5, 3e7, 1, 0, 5e-6, 0.01, 0.009, 0, 0, 2e-6, 9e-5, 0],
  balance: "demand-at-most",
  unservedCost: 40,
};
