import { RowRounding } from "../../../assembly/convex/rounding/carry";
import { Guide, Way } from "../../../assembly/convex/rounding/guide";
import { roundKeepingSums } from "../../../assembly/convex/rounding/sums";
import { allocate, freeBytes } from "../../../assembly/memory/arena";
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

/** Whether a plan whose flows are all free would be rounded by exchanges, with only `bytes` of the arena left. */
export function choosesExchanges(core: Core, flow: F64, bytes: f64): bool {
  const list = listRoutes(core, flow);
  allocate(<u64>(freeBytes() - bytes));
  return new Guide(core, list, list.count).chooseWay() == Way.ByExchanges;
}

export function measureDrift(core: Core, flow: F64): f64 {
  return new RowRounding(core, listRoutes(core, flow)).measureDrift();
}
