// Tells a document's layout from its lines.

import { isProblem, otherContent, type Problem } from "../../input/problem.js";
import { belowHeader, sampleOf } from "../../input/table/below-header.js";
import { columnKey, DELIMITERS, findColumns, isComment, splitFields } from "../../input/text/fields.js";
import { headLines } from "../../input/text/lines.js";
import { readEitherOrder } from "../../input/time/dates.js";
import { BY_DAY_ALIASES, byDayLayout } from "./by-day.js";
import { byElementLayout, NOAA_ORDER } from "./by-element.js";
import { DLY_START, dlyLayout } from "./dly.js";
import { ID, parseId } from "./ids.js";
import type { Layout } from "./values.js";

const HOLDS_ID = new RegExp(String.raw`\b${ID}(?:\b|\d{6})`);
const STARTS_WITH_ID = new RegExp(`^"?${ID}`);

/** Columns that only NOAA's monthly and yearly summaries have. */
const SUMMARY_COLUMNS = ["EMXP", "EMXT", "EMNT", "DP01", "DP10", "DSND", "DSNW", "TPCP"];

/** A spreadsheet turns a month into its first day. This many dates, all first days, are taken for months. */
const LEAST_FIRST_DAYS = 12;

/** What `read` makes of a line that may be a header, under the first delimiter for which it finds anything. */
function asHeader<Found>(
  line: string,
  read: (header: string[], delimiter: string) => Found | undefined,
): Found | undefined {
  if (!/DATE|DAY/i.test(line) || STARTS_WITH_ID.test(line)) return undefined;
  return DELIMITERS.map((delimiter) => read(splitFields(line, delimiter), delimiter)).find(Boolean);
}

/** The layout that a header announces, what is wrong with it, or undefined for any other line. */
export function headerLayout(line: string): Layout | Problem | undefined {
  return asHeader(line, (header, delimiter) => byElementLayout(header, delimiter) ?? byDayLayout(header, delimiter));
}

function rowLayout(line: string): Layout | undefined {
  if (DLY_START.test(line)) return dlyLayout;
  if (!STARTS_WITH_ID.test(line)) return undefined;
  const delimiter = DELIMITERS.find((candidate) => {
    const [id, date = "", element = "", value] = splitFields(line, candidate);
    return parseId(id) && readEitherOrder(date) && /^[A-Z][A-Z\d*]{3}$/.test(element) && value !== undefined;
  });
  return delimiter && byElementLayout(NOAA_ORDER, delimiter);
}

/** Why a file that looks like GHCN-Daily is something else. */
export function refusal(head: Buffer): string | undefined {
  const lines = headLines(head);
  const check = (header: string[], delimiter: string): string | undefined => {
    const keys = header.map(columnKey);
    const { id, date, PRCP } = findColumns(header, BY_DAY_ALIASES);
    if (id === undefined || date === undefined) return undefined;
    if (keys.includes("TOTALPRECIPITATION")) {
      return "this is SSOD, the Synoptic Summary of the Day. For rain NOAA points to GHCN-Daily: get it with rainrank fetch --dataset ghcn.";
    }
    if (PRCP === undefined && !keys.includes("TPCP")) return undefined;
    const dates = new Set<string>();
    for (const line of lines) {
      const text = splitFields(line, delimiter)[date] ?? "";
      const moment = readEitherOrder(text);
      if (moment && moment.day !== 1) return undefined;
      if (moment) dates.add(text);
    }
    const isSummary =
      keys.some((key) => SUMMARY_COLUMNS.includes(key)) ||
      dates.size >= LEAST_FIRST_DAYS ||
      [...dates].some((text) => /^\d{4}(?:-\d\d)?$/.test(text));
    return isSummary
      ? 'this file has monthly or yearly totals, not days. In Climate Data Online, choose "Daily Summaries".'
      : undefined;
  };
  for (const line of lines) {
    if (rowLayout(line)) return undefined;
    const found = asHeader(line, check);
    if (found || headerLayout(line)) return found;
  }
  return undefined;
}

export interface Opening {
  layout: Layout;
  /** The lines of a title above the first header or row. */
  titleLines: number;
  /** The first header or row, the prefix for headers (see `belowHeader`), and the lines of units under it. */
  header: string;
  prefix: string;
  units: string[];
}

const NO_ROWS = otherContent("it has no GHCN-Daily rows");

/** How a document opens, or why it is not recordings. */
export function opening(head: Buffer): Opening | Problem {
  let index = 0;
  let firstRow: number | undefined;
  const hasIds = HOLDS_ID.test(head.toString("latin1"));
  let complaint: Problem | undefined;
  const lines = headLines(hasIds ? head : head.subarray(0, 0));
  for (const line of lines) {
    // A broken row ahead of the first good one is a malformed row and not a title.
    if (STARTS_WITH_ID.test(line) && complaint === undefined) firstRow ??= index;
    const layout = rowLayout(line) ?? headerLayout(line);
    if (layout && !isProblem(layout)) {
      const following = rowLayout(line) ? [] : sampleOf(lines);
      const { prefix, unitLines } = belowHeader(line, following);
      const aligned = prefix ? (headerLayout(prefix + line) as Layout) : layout;
      const mistaken = refusal(head);
      return mistaken
        ? otherContent(mistaken)
        : {
            layout: aligned,
            titleLines: firstRow ?? index,
            header: line,
            prefix,
            units: following.slice(0, unitLines),
          };
    }
    // A table of metadata may stand above the real one.
    if (!isComment(line) && /STATION|^\W*ID\b/i.test(line)) complaint ??= layout ?? NO_ROWS;
    index++;
  }
  return complaint ?? NO_ROWS;
}
