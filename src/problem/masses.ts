import type { NumberArray, Problem } from "../types.js";
import { NON_NEGATIVE, obeys, refuse, refuseValue } from "./faults.js";

/** Totals this close differ by rounding in the user's data. */
const ROUNDING = 1e-6;
/** Totals this close differ only by the rounding of doubles, which deserves no warning. */
const UNNOTICED = 1e-14;

export interface Balance {
  /** Whether a side's sizes are upper limits. With a penalty and no such limit, they may be missed either way. */
  supplyAtMost: boolean;
  demandAtMost: boolean;
  /** What demand must be multiplied by to meet the supply's total. */
  demandScale: number;
  warnings: string[];
}

function totalOf(field: string, masses: NumberArray, integer: boolean): { total: number; whole: boolean } {
  let total = 0;
  let lost = 0;
  let whole = true;
  for (let k = 0; k < masses.length; k++) {
    const mass = masses[k];
    if (!obeys(mass, NON_NEGATIVE)) refuseValue(`${field}[${k}]`, mass, NON_NEGATIVE.remedy);
    if (!Number.isInteger(mass)) {
      if (integer) refuseValue(`${field}[${k}]`, mass, "with integer, use a whole number");
      whole = false;
    }
    const next = total + mass;
    lost += total >= mass ? total - next + mass : mass - next + total;
    total = next;
  }
  if (total === Infinity) refuse(`${field} totals more than a number can hold; use larger units.`);
  const countable = total - 2 ** 53 + lost <= 0;
  if (integer && !countable) {
    refuse(
      `${field} totals ${total}, past 2^53, where whole numbers stop being exact; use larger units or drop integer.`,
    );
  }
  return { total: total + lost, whole: whole && countable };
}

export function checkMasses(problem: Problem): Balance {
  const supply = totalOf("supply", problem.supply, problem.integer === true);
  const demand = totalOf("demand", problem.demand, problem.integer === true);
  const supplyAtMost = problem.balance === "supply-at-most" || problem.unservedCost !== undefined;
  const demandAtMost = problem.balance === "demand-at-most";
  const balance: Balance = { supplyAtMost, demandAtMost, demandScale: 1, warnings: [] };
  const targets = problem.supplyPenalty !== undefined || problem.demandPenalty !== undefined;
  if (supplyAtMost || demandAtMost || targets || supply.total === demand.total) return balance;

  const totals = `supply totals ${supply.total} but demand totals ${demand.total}`;
  const difference = Math.abs(supply.total - demand.total) / Math.max(supply.total, demand.total);
  if (difference > ROUNDING || (supply.whole && demand.whole)) {
    const suited = supply.total < demand.total ? "demand-at-most" : "supply-at-most";
    refuse(`${totals}; make them equal, or set balance to "${suited}".`);
  }
  balance.demandScale = supply.total / demand.total;
  if (difference > UNNOTICED) balance.warnings.push(`${totals}, so demand was rescaled to match.`);
  return balance;
}
