// Tells NOAA's bulk layouts from a document's lines. Any other layout is a table of gauges.

import { otherContent, type Problem } from "../../input/problem.js";
import { columnKey, DELIMITERS, isComment, splitFields } from "../../input/text/fields.js";
import { headLines } from "../../input/text/lines.js";
import { byElementLayout, isByYearRow, NOAA_ORDER } from "./by-element.js";
import { DLY_START, dlyLayout } from "./dly.js";
import { ID } from "./ids.js";
import type { Layout } from "./values.js";

const HOLDS_ID = new RegExp(String.raw`\b${ID}(?:\b|\d{6})`);
const STARTS_WITH_ID = new RegExp(`^"?${ID}`);
const NOAA_KEYS = NOAA_ORDER.map(columnKey).join();

/** Columns that only NOAA's monthly and yearly summaries have. */
const SUMMARY_COLUMNS = ["EMXP", "EMXT", "EMNT", "DP01", "DP10", "DSND", "DSNW", "TPCP"];

export const MONTHLY =
  'this file has monthly or yearly totals, not days. In Climate Data Online, choose "Daily Summaries".';

/** Whether a line names a station and a date, as the header of any table of gauges does. */
export function isHeader(line: string): boolean {
  return !STARTS_WITH_ID.test(line) && /DATE|DAY/i.test(line) && /STATION|\bID\b/i.test(line);
}

/** The layout that NOAA's own header announces. Undefined for any other line. */
export function headerLayout(line: string): Layout | undefined {
  const delimiter =
    isHeader(line) && DELIMITERS.find((one) => splitFields(line, one).map(columnKey).join() === NOAA_KEYS);
  return delimiter ? byElementLayout(delimiter) : undefined;
}

function rowLayout(line: string): Layout | undefined {
  if (DLY_START.test(line)) return dlyLayout;
  const delimiter =
    STARTS_WITH_ID.test(line) && DELIMITERS.find((one) => line.includes(one) && isByYearRow(splitFields(line, one)));
  return delimiter ? byElementLayout(delimiter) : undefined;
}

/** Why a file that looks like GHCN-Daily is something else. */
export function refusal(head: Buffer): string | undefined {
  const lines = headLines(head);
  for (const line of lines) {
    if (rowLayout(line)) return undefined;
    if (!isHeader(line)) continue;
    const delimiter = DELIMITERS.find((one) => splitFields(line, one).map(columnKey).includes("DATE")) ?? ",";
    const keys = splitFields(line, delimiter).map(columnKey);
    const row = splitFields(lines.next().value ?? "", delimiter);
    const isOfNoaa = HOLDS_ID.test(row.join());
    if (keys.includes("TOTALPRECIPITATION") && isOfNoaa)
      return "this is SSOD, the Synoptic Summary of the Day. For rain NOAA points to GHCN-Daily: get it with rainrank fetch --dataset ghcn.";
    const isSummary =
      keys.some((key) => SUMMARY_COLUMNS.includes(key)) || /^\d{4}(?:-\d\d)?$/.test(row[keys.indexOf("DATE")] ?? "");
    if (isSummary && (keys.includes("PRCP") || keys.includes("TPCP"))) return MONTHLY;
  }
  return undefined;
}

export interface Opening {
  layout: Layout;
  /** The lines of a title above the first header or row. */
  titleLines: number;
}

export const NO_ROWS = otherContent("it has no GHCN-Daily rows");

/** How a document opens, or why it is none of the bulk files. */
export function opening(head: Buffer): Opening | Problem {
  if (!HOLDS_ID.test(head.toString("latin1"))) return NO_ROWS;
  let index = 0;
  let firstRow: number | undefined;
  for (const line of headLines(head)) {
    // A broken row ahead of the first good one is a malformed row and not a title.
    if (STARTS_WITH_ID.test(line)) firstRow ??= index;
    const layout = rowLayout(line) ?? headerLayout(line);
    if (layout) return { layout, titleLines: firstRow ?? index };
    if (isHeader(line) && !isComment(line) && /ELEMENT|PRCP|DATATYPE/i.test(line)) return NO_ROWS;
    index++;
  }
  return NO_ROWS;
}
