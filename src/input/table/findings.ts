import type { Findings, PartReport } from "../scanner.js";
import { settleMarks } from "./number-findings.js";
import { settlePointOrder } from "./position-findings.js";
import { settleForms } from "./time-findings.js";

/** What a whole table shows about how to read its times, numbers and points. */
export function settleCells(report: PartReport): Findings {
  return { ...settleForms(report.dates), ...settleMarks(report), ...settlePointOrder(report) };
}
