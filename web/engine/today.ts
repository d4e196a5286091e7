import { InvalidProblemError, type Plan } from "hqot";
import { readAssignment } from "../../src/io/assignment.js";
import type { Study } from "../../src/report/study.js";
import type { Source, TodaySource } from "./protocol.js";
import { bytesOf } from "./read-source.js";

export interface TodaysPlan {
  plan?: Plan;
  /** Which columns were read as what, and the reader's notes. */
  remarks: string[];
  /** Why there is no plan. The case is still solved. */
  fault?: string;
}

export async function readToday(today: TodaySource | undefined, study: Study, source: Source): Promise<TodaysPlan> {
  if (!today) return { plan: study.today, remarks: [] };
  if ("plan" in today) {
    const { plan } = today;
    const fits = plan.rows === study.problem.supply.length && plan.columns === study.problem.demand.length;
    return fits ? { plan, remarks: [] } : { remarks: [], fault: "That plan was for other groups or places." };
  }
  const { decimal, encoding, skipTotals } = source.kind === "files" ? source.options : {};
  try {
    const file = { name: today.file.name, bytes: bytesOf(today.file) };
    const { plan, readings, notes } = await readAssignment(file, study, { decimal, encoding, skipTotals });
    return { plan, remarks: [...readings, ...notes] };
  } catch (error) {
    if (error instanceof InvalidProblemError) return { remarks: [], fault: error.message };
    throw error;
  }
}
