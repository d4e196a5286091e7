import { planToCsv } from "../../src/io/index.js";
import type { Answer } from "../../src/report/answer.js";
import { geoJsonOf } from "../../src/report/files/geojson.js";
import { workbookOf } from "../../src/report/files/workbook.js";
import { findingsOf } from "../../src/report/findings.js";
import { sitesOf } from "../../src/report/geography.js";
import { ROWS_LISTED } from "../limits.js";
import type { FileFormat } from "./protocol.js";

export async function fileOf(format: FileFormat, answer: Answer): Promise<Blob> {
  const { study, solution } = answer;
  if (format === "csv") return new Blob([planToCsv(solution.plan, study)], { type: "text/csv" });
  return format === "geojson"
    ? geoJsonOf(answer, sitesOf(study)!)
    : workbookOf(answer, findingsOf(answer, ROWS_LISTED));
}
