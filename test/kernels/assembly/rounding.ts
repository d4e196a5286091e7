import { RowRounding } from "../../../assembly/convex/rounding/carry";
import { roundKeepingSums } from "../../../assembly/convex/rounding/sums";
import { F64 } from "../../../assembly/memory/views";
import { Core } from "../../../assembly/problem/core";
import { Run } from "../../../assembly/run";
import { getFlows, listRoutes } from "./core";

/** Rounds a matrix of flows in place. */
export function roundRows(core: Core, flow: F64, carry: f64): void {
  const list = listRoutes(core, flow);
  new RowRounding(core, list).round(carry);
  getFlows(list, flow);
}

export function roundSums(core: Core, flow: F64): void {
  const list = listRoutes(core, flow);
  roundKeepingSums(core, new Run(0, Infinity, false), list);
  getFlows(list, flow);
}

export function measureDrift(core: Core, flow: F64): f64 {
  return new RowRounding(core, listRoutes(core, flow)).measureDrift();
}
