// Finds and reads the time column of a table that is to be correlated.
import { InputError } from "../errors.js";
import { type DateEvidence, type DateOrder, DateReader, settleOrder } from "../input/dates.js";
import { columnKey, isBlank } from "../input/fields.js";
import type { Table } from "../input/table.js";
import { quoted } from "../wording.js";
import { isDoubtfulEpoch, parseMoment } from "./moments.js";
import { type Period, parseLabel, periodOf, type Resolution } from "./periods.js";

const SAMPLE_ROWS = 200;

/** The one column that holds dates. Bare numbers could be anything, so they count only under a name that says so. */
export function findTimeColumn({ file, header, rows }: Table, option: string): number {
  const readers = [new DateReader("mdy"), new DateReader("dmy")];
  const isDate = (text: string): boolean =>
    /^(?!\d+$)/.test(text) || /^(?:19|20)\d{6}$/.test(text)
      ? parseLabel(text) !== undefined ||
        readers.some((dates) => (parseMoment(text, dates, 0)?.form ?? "epoch") !== "epoch")
      : false;
  const mostly = (column: number, test: (text: string) => boolean): boolean => {
    const filled = rows
      .slice(0, SAMPLE_ROWS)
      .map(({ fields }) => fields[column] ?? "")
      .filter((text) => !isBlank(text));
    return filled.filter(test).length * 2 > filled.length;
  };
  const dated = [...header.keys()].filter((column) => mostly(column, isDate));
  const numbered = (column: number): boolean =>
    /^(?:TIME|DATE|YEAR|TIMESTAMP|EPOCH)$/.test(columnKey(header[column]!)) &&
    mostly(column, (text) => /^\d+$/.test(text));
  const found = dated.length > 0 ? dated : [...header.keys()].filter(numbered);
  if (found.length === 1) return found[0]!;
  const problem =
    found.length === 0
      ? "found no column of dates"
      : `${found.map((column) => quoted(header[column]!)).join(" and ")} all hold dates`;
  throw new InputError(`${problem}. Name the date column with ${option}.`, { file });
}

export interface Times {
  resolution: Resolution;
  /** For each row. Undefined where the time is unreadable, or of another resolution than most. */
  periods: (number | undefined)[];
  evidence: DateEvidence;
}

export function readTimes(table: Table, column: number, order: DateOrder | undefined): Times {
  const dates = new DateReader(order ?? "mdy");
  const read = table.rows.map(({ fields, line }) => {
    const time = parseLabel(fields[column] ?? "") ?? parseMoment(fields[column] ?? "", dates, line);
    return time && "form" in time && isDoubtfulEpoch(time) ? undefined : time;
  });
  if (!order && settleOrder(dates.evidence) === "dmy") return readTimes(table, column, "dmy");

  // Clock times that never share a day, such as midnight or a daily reading at seven, make a daily series.
  const hours = new Set(read.flatMap((time) => (time && "hours" in time ? time.hours : [])));
  const clockResolution = new Set([...hours].map((hour) => periodOf(hour, "day"))).size < hours.size ? "hour" : "day";
  const periods = read.map((time): Period | undefined =>
    time && "hours" in time ? { resolution: clockResolution, period: periodOf(time.hours, clockResolution) } : time,
  );
  const votes = new Map<Resolution, number>();
  for (const time of periods) if (time) votes.set(time.resolution, (votes.get(time.resolution) ?? 0) + 1);
  const resolution = [...votes].sort(([, a], [, b]) => b - a)[0]?.[0] ?? "day";
  return {
    resolution,
    periods: periods.map((time) => (time?.resolution === resolution ? time.period : undefined)),
    evidence: dates.evidence,
  };
}
