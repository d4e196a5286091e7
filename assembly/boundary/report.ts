import { F64 } from "../memory/views";
import { Model } from "../problem/model";
import { Run } from "../run";
import { Method, solveModel } from "../solve";

/** Solves, and returns the answer as numbers in the order that src/wasm/read-answer.ts names them. */
export function solve(
  model: Model,
  method: Method,
  tolerance: f64,
  maxIterations: f64,
  treeMemory: f64,
  watched: bool,
): F64 {
  const run = new Run(tolerance, maxIterations, watched);
  run.treeMemory = treeMemory;
  const answer = solveModel(model, method, run);
  const report = F64.allocate(22);
  let next = 0;
  report[next++] = answer.status;
  report[next++] = run.algorithm;
  report[next++] = run.iterations;
  report[next++] = run.scans;
  report[next++] = run.nodes;
  report[next++] = answer.objective;
  report[next++] = answer.lowerBound;
  report[next++] = answer.gap;
  report[next++] = answer.marginalError;
  report[next++] = answer.restGap <= tolerance ? 0 : answer.restGap;
  report[next++] = answer.costliest;
  report[next++] = answer.shortfall;
  report[next++] = answer.reason;
  report[next++] = answer.fromCount;
  report[next++] = answer.toCount;
  report[next++] = <f64>answer.from.address(0);
  report[next++] = <f64>answer.to.address(0);
  report[next++] = <f64>answer.flow.address(0);
  report[next++] = <f64>answer.supplyPrices.address(0);
  report[next++] = <f64>answer.demandPrices.address(0);
  report[next++] = <f64>answer.unserved.address(0);
  report[next] = <f64>answer.spare.address(0);
  return report;
}
