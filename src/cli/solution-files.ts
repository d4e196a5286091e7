// What `hqot solve --out` writes.
import { extname } from "node:path";
import type { Solution } from "../index.js";
import { planToCsv, stringifySolution } from "../io/index.js";
import type { Answer } from "../report/answer.js";
import { geoJsonOf } from "../report/files/geojson.js";
import { workbookOf } from "../report/files/workbook.js";
import { findingsOf } from "../report/findings.js";
import { geographyOf, sitesOf } from "../report/geography.js";
import { flowMapOf } from "../report/map.js";
import type { Study } from "../report/study.js";
import { UsageError } from "./exit.js";
import { writeOutput } from "./output.js";
import { printNote } from "./report/text.js";

export const SOLUTION_FORMATS = {
  ".csv": "the plan",
  ".json": "the whole solution",
  ".xlsx": "a workbook",
  ".geojson": "a map layer",
  ".html": "a report",
};

const formatOf = (path: string): string => extname(path).toLowerCase();

/** Runs before the solve, so that it is not wasted. */
export function checkCoordinates(paths: string[], study: Study): void {
  const path = paths.find((path) => formatOf(path) === ".geojson");
  if (path === undefined) return;
  const sites = sitesOf(study);
  if (!sites) {
    throw new UsageError(
      `Cannot write ${path}: there are no coordinates. Add columns "latitude" and "longitude" to the groups and the places.`,
    );
  }
  if (!sites.onGlobe) printNote(`${path} will hold x and y as given. Set their coordinate system in your GIS.`);
}

async function contentOf(format: string, answer: Answer, top: number): Promise<string | Blob> {
  const { study, solution } = answer;
  if (format === ".csv") return planToCsv(solution.plan, study);
  if (format === ".geojson") return geoJsonOf(answer, sitesOf(study)!);
  if (format === ".xlsx") return workbookOf(answer, findingsOf(answer, top));
  const { renderPage } = await import("./report-page.js");
  const geography = geographyOf(study);
  const map = geography && flowMapOf(study, geography, solution, study.today && { kind: "today", plan: study.today });
  return renderPage(findingsOf(answer, top), map);
}

/**
 * One file's failure does not keep the others from being written.
 * @param answer Undefined if the solution holds no plan.
 */
export async function writeSolutionFiles(
  paths: string[],
  { groupNames, placeNames }: Study,
  solution: Solution,
  answer: () => Answer | undefined,
  top: number,
): Promise<void> {
  async function write(path: string): Promise<void> {
    const format = formatOf(path);
    if (format === ".json") return writeOutput(path, stringifySolution({ solution, groupNames, placeNames }));
    const solved = answer();
    if (!solved) return printNote(`There is no plan, so ${path} was not written.`);
    const content = await contentOf(format, solved, top).catch((cause: Error) => {
      throw new Error(`Cannot write ${path}. ${cause.message}`, { cause });
    });
    await writeOutput(path, typeof content === "string" ? content : Buffer.from(await content.arrayBuffer()));
    if (solution.status !== "optimal") printNote(`The plan in ${path} is not proved optimal (${solution.status}).`);
  }
  const failures: Error[] = [];
  for (const path of paths) await write(path).catch((error: Error) => failures.push(error));
  if (failures.length) throw new AggregateError(failures, failures.map(({ message }) => message).join("\n"));
}
