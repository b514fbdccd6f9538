// Turns the rows of a table of gauges into readings.
import { type CivilDate, daySlot, daysInMonth } from "../../calendar.js";
import { isBlank } from "../../input/cells/empty.js";
import type { TimeReader } from "../../input/cells/time-column.js";
import { wrongWidth } from "../../input/table/bad-rows.js";
import type { Cursor } from "../../input/table/cursor.js";
import type { RowReader } from "../../input/table/reader.js";
import { columnKey } from "../../input/text/fields.js";
import { parseClock } from "../../input/time/clock.js";
import { quoted } from "../../wording.js";
import { parseHour } from "../ghcn/hours.js";
import { parseId } from "../ghcn/ids.js";
import {
  isPlausibleYear,
  isRainElement,
  NO_VALUE,
  type RainElement,
  type StationDay,
  type Values,
} from "../ghcn/values.js";
import type { AmountColumn } from "./amount-columns.js";
import { AmountReader } from "./amounts.js";
import type { GaugeColumns } from "./columns.js";
import { RAIN_NAMES } from "./forms.js";
import { type LoneGauge, siteReader, titledGauge } from "./sites.js";
import { Traits, unitIn } from "./units.js";

/** What other networks write in a column of flags for a value that passed. */
const PASSED = /^(?:0|0\.0|ok|good|pass(?:ed)?|valid|false)$/i;

export function rainElement(text: string): RainElement | undefined {
  if (isRainElement(text)) return text;
  const key = columnKey(text);
  return isRainElement(key) ? key : RAIN_NAMES.some((name) => name.test(key)) ? "PRCP" : undefined;
}

/** A gauge, on the day of its last row. */
interface Gauge extends StationDay {
  written: string;
  /** The gauge of the row after its last. Most tables list their gauges in the same order every day. */
  next: Gauge | undefined;
  /** The year of its last amount, and how that year's amounts are written. */
  talliedYear: number;
  traits: Traits;
  /** How many days up to its last row wait for a total, and the hours since 1970 of that row. */
  waiting: number;
  waitingAt: number;
}

export interface RowRules {
  lone: LoneGauge;
  /** A shorter row was cut off. */
  leastWidth: number;
  /** Set for one of NOAA's bulk files, in which 9999 is an amount. */
  isBulk: boolean;
  /** Unset where the unit does not depend on the amounts. */
  tallies: boolean;
  isWhole: boolean;
}

/** Reads the rows under one header. */
export class GaugeRows implements RowReader {
  private readonly gauges = new Map<string, Gauge>();
  private readonly elementOf = remembered(rainElement);
  private readonly hourOf = remembered(hourIn);
  private readonly unitOf = remembered(unitIn);
  private readonly time: TimeReader;
  private readonly amounts: AmountReader;
  private readonly siteOf: ReturnType<typeof siteReader>;
  private readonly months = new Set<number>();
  private lastGauge: Gauge | undefined;
  private date = dateAt(0);
  private element: RainElement | undefined = "PRCP";
  /** The current row's date as hours since 1970, or what is wrong with the row. */
  private hours: number | string = 0;

  constructor(
    private readonly cells: Cursor,
    private readonly columns: GaugeColumns,
    private readonly values: Values,
    private readonly rules: RowRules,
  ) {
    this.time = cells.time(columns.date, {
      isDayOfReading: true,
      resolution: columns.amounts[0]!.day ? "month" : "day",
    });
    this.amounts = new AmountReader(cells, columns.names[columns.at.rain!]!, !rules.isBulk);
    this.siteOf = siteReader(cells, columns);
  }

  readKey(): boolean {
    const { row, line } = this.cells;
    const { at, names } = this.columns;
    const isShort = row.length < this.rules.leastWidth;
    this.hours = isShort ? wrongWidth(row.length, names.length) : (this.time.read(line) ?? "the row has no date");
    if (typeof this.hours === "string") {
      // This may be the header of another export, whose amounts must be judged apart.
      if (row.field(at.rain!) === names[at.rain!]) this.finish();
      return false;
    }
    if (at.element !== undefined) this.element = this.elementOf(row.field(at.element));
    return true;
  }

  add(): undefined {
    const { cells, values, hours, element } = this;
    const { at, amounts } = this.columns;
    // A row may hold any number of readings, and each is counted with its outcome.
    values.report.rows--;
    if (typeof hours === "string") return this.passOver(hours);
    if (!element) return values.count("otherElement");
    if (hours !== this.date.hours) this.date = dateAt(hours);
    const { date } = this;
    if (!isPlausibleYear(date.year)) return values.malformed(`the year ${date.year} is not possible`);
    if (at.unit !== undefined) values.report.counts[`stated ${this.unitOf(cells.row.field(at.unit))}`] = 1;
    if (date.day > 1 || amounts[0]!.day) values.report.counts.laterDays = 1;
    else values.report.counts.firstDays = this.months.add(hours).size;

    const station = at.station === undefined ? this.rules.lone.id : cells.has(at.station) ? cells.label() : "";
    let hasTotal = false;
    // The day's own amount comes last, because a total in the same row explains why it is empty.
    for (let i = amounts.length - 1; i >= 0; i--) {
      const column = amounts[i]!;
      const gauge = this.gaugeOf(column.station ?? station);
      if (!gauge)
        return values.malformed(
          station === "" ? "the row has no station" : `${quoted(station)} is not a GHCN station id`,
        );
      if (column.day && column.day > daysInMonth(date.year, date.month)) continue;
      if (gauge.year !== date.year) gauge.entry = undefined;
      gauge.year = date.year;
      gauge.slot = daySlot(date.month, column.day ?? date.day);
      const site = i === amounts.length - 1 || column.station ? this.siteOf(gauge, this.rules.lone.name) : undefined;
      if (site) values.store.describe(gauge.id, site);
      if (column.element === "PRCP") this.addAmount(gauge, column, hasTotal);
      else hasTotal = this.addTotal(gauge, column, column.element) || hasTotal;
    }
  }

  /** Hands on the tallies. To be called after the last row. */
  finish(): void {
    for (const gauge of this.gauges.values()) this.closeYear(gauge);
  }

  private passOver(problem: string): undefined {
    const next = this.columns.at.station === undefined ? titledGauge(this.cells.row.texts().join(", ")) : undefined;
    if (!next) return this.values.malformed(problem);
    this.rules.lone = next;
    if (!this.rules.isWhole) this.values.report.needsWhole = true;
  }

  private gaugeOf(written: string): Gauge | undefined {
    const last = this.lastGauge;
    const gauge = last?.next?.written === written ? last.next : (this.gauges.get(written) ?? this.addGauge(written));
    if (last) last.next = gauge;
    this.lastGauge = gauge;
    return gauge;
  }

  private addGauge(written: string): Gauge | undefined {
    const id = parseId(written) ?? (this.columns.isOfNoaa ? "" : written.normalize());
    if (id === "") return undefined;
    const gauge = {
      id,
      year: 0,
      slot: 0,
      entry: undefined,
      written,
      next: undefined,
      talliedYear: 0,
      traits: new Traits(),
      waiting: 0,
      waitingAt: 0,
    };
    this.gauges.set(written, gauge);
    return gauge;
  }

  private closeYear(gauge: Gauge): void {
    if (gauge.traits.amounts === 0) return;
    gauge.traits.addTo(this.values.report.counts);
    gauge.traits = new Traits();
  }

  private tally(gauge: Gauge, value: number, decimals: number): void {
    if (gauge.talliedYear !== gauge.year) this.closeYear(gauge);
    gauge.talliedYear = gauge.year;
    if (gauge.traits.amounts === 0) {
      const written = this.cells.row.written();
      gauge.traits.quoted = Number(written.startsWith('"'));
      gauge.traits.padded = Number(/^"?(?= .{4}"?$) +\d+"?$/.test(written));
    }
    gauge.traits.add(value, decimals);
  }

  private addAmount(gauge: Gauge, column: AmountColumn, hasTotal: boolean): undefined {
    const { values, amounts, element, cells } = this;
    const value = amounts.read(column.at);
    if (Number.isNaN(value))
      return values.malformed(`the amount ${quoted(cells.row.text())} is not a number (--na names a code for missing)`);
    if (value === NO_VALUE && column.day && element !== "PRCP") return;
    if (value === NO_VALUE && hasTotal) return values.count("multiDay");
    if (value >= 0 && element === "PRCP" && amounts.decimals !== undefined && this.rules.tallies)
      this.tally(gauge, value, amounts.decimals);
    const isFlagged = this.isFlagged(column, value);
    if (value >= 0 && !isFlagged && element === "PRCP") amounts.note(value);
    const days = this.daysOf(gauge);
    const hour = this.hourAt(column);
    if (days > 1 && value >= 0 && !isFlagged) values.addMultiDay(gauge, "DAPR", days, 0);
    values.add(gauge, value >= 0 && (days > 1 || amounts.mark === "A") ? "MDPR" : element!, value, isFlagged, hour);
  }

  /** How many days the amount that was read last stands for. */
  private daysOf(gauge: Gauge): number {
    const { days } = this.columns.at;
    const { mark } = this.amounts;
    if (days !== undefined) return Number(this.cells.row.field(days)) || 1;
    if (!mark) return 1;
    if (!this.rules.isWhole) this.values.report.needsWhole = true;
    const count = 1 + (gauge.waitingAt === (this.hours as number) - 24 ? gauge.waiting : 0);
    [gauge.waiting, gauge.waitingAt] = [mark === "S" ? count : 0, this.hours as number];
    return count;
  }

  private addTotal(day: StationDay, column: AmountColumn, element: "MDPR" | "DAPR"): boolean {
    const value = this.amounts.read(column.at);
    if (!(value >= 0) || this.isFlagged(column, value)) return false;
    this.values.addMultiDay(day, element, value, this.hourAt(column));
    return true;
  }

  private isFlagged({ flag, attributes }: AmountColumn, value: number): boolean {
    const { row } = this.cells;
    const column = flag ?? attributes;
    if (column === undefined || !row.seek(column)) return false;
    const cell = row.text();
    const text = column === attributes || cell.includes(",") ? (cell.split(",")[1]?.trim() ?? "") : cell;
    // A column of all flags also marks a trace.
    return !isBlank(text) && !PASSED.test(text) && !(text === "T" && value === 0);
  }

  private hourAt({ hour, attributes }: AmountColumn): number {
    const { row } = this.cells;
    if (!this.values.store.keepsHours) return 0;
    return this.hourOf(
      hour !== undefined
        ? row.field(hour)
        : attributes === undefined
          ? ""
          : (row.field(attributes).split(",")[3] ?? ""),
    );
  }
}

function dateAt(hours: number): CivilDate & { hours: number } {
  const date = new Date(hours * 3_600_000);
  return { hours, year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** From 1 to 24, or 0 if unknown. */
function hourIn(text: string): number {
  const minutes = /[AP]M/i.test(text) ? parseClock(text)?.minutes : undefined;
  return minutes === undefined ? parseHour(text) : Math.round(minutes / 60) || 24;
}

/** For a column with few different texts. */
function remembered<Value>(of: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, { text: string; value: Value }>();
  let last: { text: string; value: Value } | undefined;
  return (text) => {
    if (last?.text !== text) last = known.get(text) ?? known.set(text, { text, value: of(text) }).get(text)!;
    return last.value;
  };
}
