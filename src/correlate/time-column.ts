// Finds and reads the time column of a table that is to be correlated.
import { greatest, group } from "d3-array";
import { InputError } from "../errors.js";
import {
  type DateEvidence,
  type DateOrder,
  DateReader,
  isDoubtfulEpoch,
  type Moment,
  readEitherOrder,
  settleOrder,
} from "../input/dates.js";
import { columnKey, isBlank } from "../input/fields.js";
import { periodOf, type Resolution } from "../input/periods.js";
import type { Table } from "../input/table.js";
import { quoted } from "../wording.js";

const SAMPLE_ROWS = 200;

/** The one column that holds dates. Bare numbers could be anything, so they count only under a name that says so. */
export function findTimeColumn({ file, header, rows }: Table, option: string): number {
  const isDate = (text: string): boolean =>
    /^(?!\d+$)|^(?:19|20)\d{6}$/.test(text) && (readEitherOrder(text)?.form ?? "epoch") !== "epoch";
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
    const time = dates.read(fields[column] ?? "", line);
    return time && isDoubtfulEpoch(time) ? undefined : time;
  });
  if (!order && settleOrder(dates.evidence) === "dmy") return readTimes(table, column, "dmy");

  // Clock times that never share a day, such as midnight or a daily reading at seven, make a daily series.
  const hours = new Set(read.flatMap((time) => (time?.form === "clock" || time?.form === "epoch" ? time.hours : [])));
  const ofClocks = new Set([...hours].map((hour) => periodOf(hour, "day"))).size < hours.size ? "hour" : "day";
  const resolutionOf = ({ form }: Moment): Resolution => (form === "clock" || form === "epoch" ? ofClocks : form);
  const votes = group(
    read.flatMap((time) => (time ? resolutionOf(time) : [])),
    (vote) => vote,
  );
  const resolution = greatest(votes.values(), (same) => same.length)?.[0] ?? "day";
  return {
    resolution,
    periods: read.map((time) =>
      time && resolutionOf(time) === resolution ? periodOf(time.hours, resolution) : undefined,
    ),
    evidence: dates.evidence,
  };
}
