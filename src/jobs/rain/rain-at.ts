import { dayAsRead, loadDayAtPlace, type RowTime } from "../../enrich/rain/local-days.js";
import { onGlobe } from "../../enrich/rain/needs.js";
import { RowRain } from "../../enrich/rain/row-rain.js";
import type { Outcome } from "../../enrich/rain/tally.js";
import { OptionError } from "../../errors.js";
import type { Site } from "../../geo/region.js";
import { isBlank } from "../../input/cells/empty.js";
import { settleForms, settleOrder } from "../../input/table/time-findings.js";
import { DateReader, isOneDay } from "../../input/time/dates.js";
import type { DateEvidence } from "../../input/time/evidence.js";
import { periodLabel, periodOf } from "../../input/time/periods.js";
import { zoneNamed } from "../../input/time/zone-names.js";
import { throwIfInterrupted } from "../../progress.js";
import { quoted } from "../../wording.js";
import { checkOptions, checkValue, NUMBER, OBJECT, type Rule, type Rules } from "../options/checks.js";
import { CONTROL_RULES, SCAN_RULES } from "../options/options.js";
import { type EstimatorOptions, loadEstimator, needsOf, type RainAccount } from "./estimator.js";
import { RAIN_RULES } from "./options.js";
import { RowTimes } from "./row-times.js";

export interface RainRow {
  lat: number | null | undefined;
  lon: number | null | undefined;
  /** A Date, or anything that a table may hold: a date, a date and time, or an epoch. */
  time: string | Date | number | null | undefined;
  /** Default: from the bundled heights. */
  elevationM?: number | null | undefined;
}

export interface RainAtOptions extends EstimatorOptions {
  rain: string;
}

export interface RowEstimate {
  outcome: Outcome;
  /** The local calendar day, as 2022-06-15. */
  day: string | null;
  rain: number | null;
  /** By each of `rainDays`. */
  sums: Record<number, number | null>;
  /** How many gauges gave the day's rain, and the distance to the nearest of them. */
  gauges: number | null;
  nearestKm: number | null;
}

export interface RainAtResult extends RainAccount {
  /** One for each row, in order. */
  estimates: RowEstimate[];
  warnings: string[];
  notes: string[];
}

const { encoding, strict, exclude } = SCAN_RULES;
const RULES: Rules<RainAtOptions> = { ...CONTROL_RULES, ...RAIN_RULES, encoding, strict, exclude };
const TIME: Rule = [
  "a string, a Date or an epoch",
  (value) => typeof value === "string" || typeof value === "number" || value instanceof Date,
];
const ROWS_BETWEEN_PAUSES = 10_000;

function siteOf(row: RainRow, index: number): Site | undefined {
  checkValue(`rows[${index}]`, row, OBJECT);
  for (const name of ["lat", "lon", "elevationM"] as const)
    checkValue(`rows[${index}].${name}`, row[name] ?? 0, NUMBER);
  checkValue(`rows[${index}].time`, row.time ?? "", TIME);
  const position = onGlobe({ lat: row.lat ?? Number.NaN, lon: row.lon ?? Number.NaN });
  return position && Number.isFinite(row.elevationM) ? { ...position, elevationM: row.elevationM! } : position;
}

function textOf({ time }: RainRow): string {
  return time instanceof Date ? (time.toJSON() ?? "") : String(time ?? "").trim();
}

/** Each row's time, or why it is no day. As in a table, all times together settle how to read them. */
function readTimes(
  rows: readonly RainRow[],
  { timezone, dateOrder }: RainAtOptions,
): { times: (RowTime | string | undefined)[]; evidence: DateEvidence } {
  const zone = zoneNamed(timezone);
  const readWith = (dates: DateReader): ReturnType<typeof readTimes> => ({
    evidence: dates.evidence,
    times: rows.map(textOf).map((text, index) => {
      const moment = dates.read(text, index + 1);
      const isDay = moment && (isOneDay(moment) || moment.form === "epoch");
      if (isDay && periodOf(moment.until ?? moment.hours, "day") === periodOf(moment.hours, "day")) return moment;
      return isBlank(text) ? undefined : `${quoted(text)}, at index ${index}, is not one day or a time`;
    }),
  });
  const first = readWith(new DateReader(dateOrder ?? "mdy", { zone }));
  const known = settleForms(first.evidence);
  const isDayFirst = !dateOrder && settleOrder(first.evidence) === "dmy";
  if (!isDayFirst && Object.keys(known).length === 0) return first;
  return readWith(new DateReader(dateOrder ?? (isDayFirst ? "dmy" : "mdy"), { zone, known }));
}

/**
 * Estimates the rain on each row's local calendar day, as `enrich` does for a file. Each call reads the recordings, so
 * ask for all rows at once.
 *
 * @example
 * const { estimates } = await rainAt([{ lat: 43.88, lon: -91.26, time: "2022-06-15" }], { rain: "noaa", rainDays: [3] });
 * console.log(estimates[0].rain, estimates[0].sums[3], estimates[0].nearestKm);
 */
export async function rainAt(rows: readonly RainRow[], given: RainAtOptions): Promise<RainAtResult> {
  checkValue("The rows", rows, ["a list", Array.isArray]);
  const { options, warnings: misspelt } = checkOptions(given, RULES);
  if (options.rain === undefined) throw new OptionError('Name the recordings with the option "rain".');
  const sites = Array.from(rows, siteOf);
  const { times, evidence } = readTimes(rows, options);
  const [needs, seen] = [needsOf(options), new RowTimes("rows", options)];
  times.forEach((time, index) => {
    seen.add(time);
    if (sites[index] && typeof time === "object") needs.add(sites[index], time);
  });
  const ofTimes = seen.judge(evidence);
  const dayOf = seen.instants.needZones ? await loadDayAtPlace() : dayAsRead;
  const { rain: daily, rules, tally, finish } = await loadEstimator(options.rain, needs, options);
  const rain = new RowRain(daily, rules, tally);

  const estimates: RowEstimate[] = [];
  for (const [index, site] of sites.entries()) {
    if (index % ROWS_BETWEEN_PAUSES === 0) await throwIfInterrupted(options.signal);
    const time = times[index];
    const day = site && typeof time === "object" ? dayOf(time, site) : undefined;
    const outcome = rain.estimate(site, day);
    const known = (value: number): number | null => (outcome === "estimated" && !Number.isNaN(value) ? value : null);
    estimates.push({
      outcome,
      day: day === undefined ? null : periodLabel(day, "day"),
      rain: known(rain.amount),
      sums: Object.fromEntries(rules.lengths.map((days, i) => [days, known(rain.sums[i]!)])),
      gauges: known(rain.gauges),
      nearestKm: known(rain.nearestKm),
    });
  }
  const { account, warnings, notes } = finish();
  return {
    estimates,
    ...account,
    warnings: [...misspelt, ...ofTimes.warnings, ...warnings],
    notes: [...ofTimes.notes, ...notes],
  };
}
