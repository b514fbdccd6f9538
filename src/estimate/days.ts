// The rain at any place on any calendar day.
import { range, sort } from "d3-array";
import { firstDayOf, yearOfDay } from "../calendar.js";
import type { Site } from "../geo/region.js";
import type { GaugeHabits } from "../recordings/habits.js";
import { type CalendarYear, calendarYear, type SitedGauge } from "./days/calendar-year.js";
import { RainField } from "./field.js";
import { hideInTurn, spreadOver } from "./hidden-gauges.js";
import { type Place, placeAt } from "./place.js";

/** The error of a day's estimate, at gauges that were hidden in turn. */
export interface DailyValidation {
  gauges: number;
  days: number;
  /** The mean absolute error, in inches. */
  error: number;
  correlation: number;
  /** The estimated total over the measured total. */
  ratio: number;
}

/** About this many gauge-years are hidden. More would take longer, and barely change the figures. */
const MOST_HIDDEN = 500;
const LEAST_AT_MIDNIGHT = 5;

/**
 * A cursor over the calendar days of a set of gauges. A year is worked out when it is first asked for.
 *
 * @example
 * const inches = dailyRain(gauges, habits).moveTo({ lat: 40.7, lon: -73.8 }).on(firstDayOf(2011));
 */
export class DailyRain {
  /** Of the last estimate: how many gauges it took, and the distance to the nearest. */
  count = 0;
  nearestKm = Number.NaN;

  private readonly fields = new Map<number, RainField<CalendarYear>>();
  private place!: Place;
  /** The field that stands at `place`, and the days that it covers. */
  private current: { field: RainField | undefined; first: number; end: number } | undefined;

  /** `years` are those in which any gauge has a row, in order. */
  constructor(
    readonly years: readonly number[],
    private readonly workOut: (year: number) => CalendarYear,
  ) {}

  moveTo(site: Site): this {
    this.place = placeAt(site);
    this.current?.field?.moveTo(this.place);
    return this;
  }

  /** The inches on a day, which counts from 1 January 1970. NaN without an estimate. */
  on(day: number): number {
    if (!this.current || day < this.current.first || day >= this.current.end) {
      const year = yearOfDay(day);
      this.current = {
        field: this.fieldOf(year)?.moveTo(this.place),
        first: firstDayOf(year),
        end: firstDayOf(year + 1),
      };
    }
    const { field, first } = this.current;
    const inches = field?.rainIn(day - first) ?? Number.NaN;
    this.count = field?.count ?? 0;
    this.nearestKm = field?.count ? field.nearestKm : Number.NaN;
    return inches;
  }

  /** Asks for a year, and gives the calendar days of its gauges. */
  calendarOf(year: number): CalendarYear | undefined {
    return this.fieldOf(year)?.readings;
  }

  /** Covers the years that have been asked for. Undefined if no gauge has a neighbour, or none saw rain. */
  validate(): DailyValidation | undefined {
    this.current = undefined;
    const hidden = new Set<Place>();
    let [days, error, x, y, xx, yy, xy] = [0, 0, 0, 0, 0, 0, 0];
    for (const field of this.years.flatMap((year) => this.fields.get(year) ?? [])) {
      const { places, atMidnight } = field.readings;
      // Only a gauge that is read at midnight knows the true days.
      const judges = atMidnight.length >= LEAST_AT_MIDNIGHT ? atMidnight : range(places.length);
      hideInTurn(
        field,
        spreadOver(judges, Math.ceil(MOST_HIDDEN / this.fields.size)),
        (gauge, _, estimate, measured) => {
          hidden.add(places[gauge]!);
          days++;
          error += Math.abs(estimate - measured);
          x += estimate;
          y += measured;
          xx += estimate * estimate;
          yy += measured * measured;
          xy += estimate * measured;
        },
      );
    }
    const correlation = (days * xy - x * y) / Math.sqrt((days * xx - x * x) * (days * yy - y * y));
    return Number.isFinite(correlation)
      ? { gauges: hidden.size, days, error: error / days, correlation, ratio: x / y }
      : undefined;
  }

  private fieldOf(year: number): RainField<CalendarYear> | undefined {
    if (!this.fields.has(year) && this.years.includes(year)) this.fields.set(year, new RainField(this.workOut(year)));
    return this.fields.get(year);
  }
}

export function dailyRain(gauges: readonly SitedGauge[], habits: GaugeHabits): DailyRain {
  const years = new Set(gauges.flatMap(({ record }) => record.years.map(({ year }) => year)));
  return new DailyRain(sort(years), (year) => calendarYear(year, gauges, habits));
}
