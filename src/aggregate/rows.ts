// Adds one CSV record to its group.
import { addBadRow, wrongWidth } from "../input/bad-rows.js";
import type { CsvRecord } from "../input/csv-record.js";
import { type DateReader, isDoubtfulEpoch, isOneDay, parseHour } from "../input/dates.js";
import { columnKey, isBlank } from "../input/fields.js";
import { isoHoursAt } from "../input/iso-bytes.js";
import { parseMeasure, parseQuantity } from "../input/numbers.js";
import { periodOf, type Resolution } from "../input/periods.js";
import type { PartReport } from "../input/scanner.js";
import { quoted } from "../wording.js";
import type { EventColumns } from "./columns.js";
import { isNumeric } from "./functions.js";
import type { GroupKeys } from "./group-keys.js";
import type { Groups } from "./groups.js";

/** What a scan counts beside its groups. */
export interface EventCounts {
  noTime: number;
  noPosition: number;
  /** Of those without a position, the ones with a coordinate that is neither blank nor a number. */
  badPosition: number;
  outsideRegions: number;
  /** Of those outside, the ones that would be inside with latitude and longitude exchanged. */
  insideIfSwapped: number;
  /** Times that are small numbers, and so fall in 1970. */
  earlyEpochs: number;
}

/** The key under which a report counts the values of a column that are not numbers. */
export function badValuesKey(label: string): string {
  return `bad ${label}`;
}

/** The key under which it counts the empty cells that a column's count includes. */
export function emptyValuesKey(label: string): string {
  return `empty ${label}`;
}

export class EventRows {
  readonly counts: EventCounts = {
    noTime: 0,
    noPosition: 0,
    badPosition: 0,
    outsideRegions: 0,
    insideIfSwapped: 0,
    earlyEpochs: 0,
  };
  private readonly defaults: ({ bytes: Buffer; number: number | undefined } | undefined)[];
  private readonly numeric: boolean[];

  constructor(
    private readonly record: CsvRecord,
    private readonly columns: EventColumns,
    private readonly resolution: Resolution,
    private readonly dates: DateReader,
    private readonly groups: Groups,
    private readonly keys: GroupKeys,
    private readonly report: PartReport,
  ) {
    this.defaults = columns.names.map((_, i) => {
      const text = columns.defaults[i];
      return text ? { bytes: Buffer.from(text), number: parseMeasure(text) } : undefined;
    });
    this.numeric = columns.values.map((value) => isNumeric(value.function));
  }

  add(line: number): void {
    const { record, report } = this;
    const hours = this.readTime(line);
    if (typeof hours !== "number" && this.isNoRow()) return;
    report.rows++;
    if (hours === undefined) this.counts.noTime++;
    else if (typeof hours === "string") addBadRow(report, line, hours);
    else if (record.hasFieldsFrom(this.columns.names.length)) {
      // An unquoted delimiter has shifted the later fields, and there is no way to tell where.
      addBadRow(report, line, wrongWidth(record.length, this.columns.names.length));
    } else {
      const key = this.keys.keyOf(periodOf(hours, this.resolution), this.readRegion());
      this.addValues(this.groups.addRows(key, this.numeric.length));
    }
  }

  /** Trims the field, and tells whether it is neither empty nor its column's default. */
  private isValid(column: number): boolean {
    if (!this.record.trim(column)) return false;
    const fallback = this.defaults[column];
    return (
      !fallback ||
      !(
        this.record.is(fallback.bytes) ||
        (fallback.number !== undefined && this.record.plainNumber() === fallback.number)
      )
    );
  }

  /** An empty row, or the header once more. */
  private isNoRow(): boolean {
    const keys = this.record.texts().map(columnKey);
    const repeats = (header: string[] | undefined): boolean =>
      header?.every((name, i) => columnKey(name) === (keys[i] ?? "")) ?? false;
    return (
      repeats(this.columns.names) || repeats(this.columns.ownHeader) || this.record.texts().every((text) => text === "")
    );
  }

  /** Hours since 1970, what is wrong, or undefined if the row gives no time. */
  private readTime(line: number): number | string | undefined {
    const { record, resolution } = this;
    const { time, timeOfDay } = this.columns;
    if (!this.isValid(time)) return undefined;
    let hours = isoHoursAt(record.bytes, record.start, record.end);
    if (Number.isNaN(hours)) {
      const text = record.text();
      const moment = this.dates.read(text, line);
      if (!moment || !(isOneDay(moment) || moment.form === "epoch"))
        return isBlank(text) ? undefined : `${quoted(text)} is not a date, a date and time, or epoch seconds`;
      if (moment.form === "day" && resolution === "hour" && timeOfDay === undefined) {
        return `${quoted(text)} has no hour, and no --time-of-day column is given`;
      }
      if (isDoubtfulEpoch(moment)) this.counts.earlyEpochs++;
      hours = moment.hours;
    }
    // At a coarser resolution a bad time of day is only a bad value, and does not cost the row.
    if (timeOfDay === undefined || resolution !== "hour") return hours;
    if (!this.isValid(timeOfDay)) return undefined;
    const hour = parseHour(record.text());
    return hour === undefined ? `${quoted(record.text())} is not a time of day` : Math.floor(hours / 24) * 24 + hour;
  }

  private readCoordinate(column: number): number {
    if (!this.isValid(column)) return Number.NaN;
    const plain = this.record.plainNumber();
    return Number.isNaN(plain) ? (parseMeasure(this.record.text()) ?? Number.NaN) : plain;
  }

  private readRegion(): number {
    const { position } = this.columns;
    if (!position) return 0;
    const lat = this.readCoordinate(position.lat);
    const lon = this.readCoordinate(position.lon);
    if (Number.isNaN(lat + lon)) {
      this.counts.noPosition++;
      const isGarbled = (column: number): boolean => this.isValid(column) && !isBlank(this.record.text());
      if (isGarbled(Number.isNaN(lat) ? position.lat : position.lon)) this.counts.badPosition++;
      return 0;
    }
    const region = this.keys.regionAt(lon, lat);
    if (region !== 0) return region;
    this.counts.outsideRegions++;
    if (this.keys.regionAt(lat, lon) !== 0) this.counts.insideIfSwapped++;
    return 0;
  }

  private addValues(group: number): void {
    const { record, groups } = this;
    const { values } = this.columns;
    for (let i = 0; i < values.length; i++) {
      const { function: name, column, label, countsEmpty } = values[i]!;
      if (countsEmpty && column < record.length && !record.trim(column)) this.tally(emptyValuesKey(label));
      else if (!this.isValid(column)) continue;
      if (this.numeric[i]) {
        const plain = record.plainNumber();
        const value = Number.isNaN(plain) ? this.readQuantity(i) : plain;
        if (value !== undefined) groups.add(group, i, value);
      } else groups.add(group, i, name === "distinct" ? record.text() : undefined);
    }
  }

  private readQuantity(index: number): number | undefined {
    const { column, label } = this.columns.values[index]!;
    const value = parseQuantity(this.record.text(), this.record.delimiter);
    // Beyond this a sum could overflow.
    if (value !== undefined && Math.abs(value) < 1e290)
      return value === this.defaults[column]?.number ? undefined : value;
    this.tally(badValuesKey(label));
    return undefined;
  }

  private tally(key: string): void {
    this.report.counts[key] = (this.report.counts[key] ?? 0) + 1;
  }
}
