export { balanceArcs } from "./analysis/response";
export { leastAllowed, listAllowed, makeListed, startListing } from "./boundary/allowed";
export { describeCosts, makeDense, makeModel, makeSide, makeSparse, makeValues, reset } from "./boundary/build";
export { allocateBytes, inspect, roundDown, roundUp } from "./boundary/fields";
export { forbidPointPairs, longestDistance, makePointRoutes, makePoints } from "./boundary/points";
export { solve } from "./boundary/report";
export { allWhole, orderRoutes, scatter } from "./boundary/route-order";
export {
  forbidAbove,
  forbidPairs,
  setBranchingRules,
  setLoadRules,
  setOpeningRules,
  setWarmPlan,
} from "./boundary/rules";
export { mark, rewind } from "./memory/arena";
export { transposeBand } from "./memory/transpose";
export { sumOf } from "./numeric/sum";
