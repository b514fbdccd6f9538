// What a whole column of times settles, and what the user must be told of it.

import { twoDigits } from "../../calendar.js";
import { InputError } from "../../errors.js";
import { counted, quoted, sampled } from "../../wording.js";
import type { Findings, PartReport } from "../scanner.js";
import { localClock } from "../time/clock.js";
import { CENTURY_PIVOT, type DateOrder } from "../time/dates.js";
import { type DateEvidence, FORMS } from "../time/evidence.js";
import { areaOf, isKnownZoneName, offsetOf, USUAL_AREA } from "../time/zone-names.js";

/** Up to this share of a file's dates may have the other order. They count as typing errors. */
const SLIP_SHARE = 0.05;

/** The order that the evidence shows. "open" means that there is none, and "mixed" that it points both ways. */
export function settleOrder({ monthFirst, dayFirst, ambiguous }: DateEvidence): DateOrder | "open" | "mixed" {
  if (monthFirst + dayFirst === 0) return ambiguous ? "open" : "mdy";
  if (Math.min(monthFirst, dayFirst) > (monthFirst + dayFirst) * SLIP_SHARE) return "mixed";
  return dayFirst > monthFirst ? "dmy" : "mdy";
}

/**
 * Whether ten digits are epochs after all, how many digits a time of day had before it lost its zeros, and the part of
 * the world that the zones' abbreviations are from.
 */
export function settleForms({ forms, zones }: DateEvidence): Findings {
  const area = areaOf(Object.keys(zones)) ?? USUAL_AREA;
  const clock = [FORMS.upToSixDigits, FORMS.upToFourDigits].find((form) => forms[form]);
  const areEpochs = (forms[FORMS.notCompact] ?? 0) + (forms[FORMS.epoch] ?? 0) > (forms[FORMS.compact] ?? 0);
  return {
    ...(clock && { clock }),
    ...(area !== USUAL_AREA && { area }),
    ...(areEpochs && (forms[FORMS.compact] || forms[FORMS.notCompact]) ? { digits: "epoch" } : {}),
  };
}

const REMEDY = "Write the dates as YYYY-MM-DD, or pass --date-order mdy or --date-order dmy.";

/**
 * Fails if a file's dates leave day against month unsettled. With `assumeUs`, dates such as 4/3/2018 that nothing
 * contradicts pass as US dates, and the result is a warning; 4.3.2018 is no US spelling and still fails.
 */
export function checkDateOrder(file: string, evidence: DateEvidence, assumeUs: boolean): string[] {
  const order = settleOrder(evidence);
  if (order === "mixed") {
    const problem = `some dates have the month first and some the day, so the rest cannot be read. ${REMEDY}`;
    throw new InputError(problem, { file });
  }
  if (order !== "open") return [];
  const { text, line } = evidence.ambiguous!;
  const doubt = `no date in the file settles whether ${quoted(text)} has the month or the day first`;
  if (!assumeUs || text.includes(".")) throw new InputError(`${doubt}, so it is ambiguous. ${REMEDY}`, { file, line });
  return [`${file}: ${doubt}. It was read month first, as in the US. If that is wrong, pass --date-order dmy.`];
}

export function offsetText(offset: number): string {
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(Math.abs(offset) / 60))}:${twoDigits(Math.abs(offset) % 60)}`;
}

/** Says what each abbreviation of a zone was taken for. One that is unknown or stays ambiguous fails the run. */
export function zoneNotes({ name: file, dates, linesAbove }: PartReport, timezone: string): string[] {
  const names = Object.keys(dates.zones);
  const meanings = names
    .filter((name) => name !== "GMT")
    .map((name) => {
      const offset = offsetOf(name, { name: timezone, clock: localClock(timezone) }, areaOf(names));
      if (offset !== undefined) return `${name} as ${offsetText(offset)}`;
      const problem = isKnownZoneName(name) ? "stands for several time zones" : "is no time zone that rainrank knows";
      const remedy = "Write an offset such as -06:00 in its place, or pass the --timezone that it belongs to.";
      throw new InputError(`${name} ${problem}. ${remedy}`, { file, line: dates.zones[name]! + linesAbove });
    });
  return meanings.length > 0 ? [`${file}: read ${meanings.join(", ")}.`] : [];
}

function namesWith(reports: readonly PartReport[], form: string): string {
  return sampled(
    reports.filter(({ dates }) => dates.forms[form]).map(({ name }) => name),
    2,
  );
}

/** Says how bare numbers were read as times, and in which century short years were put. */
export function timeNotes(reports: readonly PartReport[]): string[] {
  const meanings = {
    [FORMS.dayNumber]: "the times as a spreadsheet's day numbers",
    [FORMS.compact]: "the times as YYYYMMDDHH",
    [FORMS.epoch]: "the times as epochs, counted from 1970 in UTC",
    [FORMS.shortYear]: `two-digit years as 19${CENTURY_PIVOT} to 20${CENTURY_PIVOT - 1}. For another century, write four digits`,
  };
  return Object.entries(meanings).flatMap(([form, meaning]) =>
    namesWith(reports, form) ? `${namesWith(reports, form)}: read ${meaning}.` : [],
  );
}

/** `isHandled` is for a caller that has dealt with the offsets and the zone in its own way. */
export function timeWarnings(
  reports: readonly PartReport[],
  timezone: string | undefined,
  isHandled = false,
): string[] {
  const warnings: string[] = [];
  const early = reports.reduce((sum, { dates }) => sum + (dates.forms[FORMS.earlyEpoch] ?? 0), 0);
  if (early > 0)
    warnings.push(
      `${namesWith(reports, FORMS.earlyEpoch)}: read ${counted(early, "small number")} as epoch seconds, around 1970. Check the time column.`,
    );
  if (isHandled) return warnings;
  const forms = new Set(reports.flatMap(({ dates }) => Object.keys(dates.forms)));
  const offsets = [...forms]
    .flatMap((form) => (form.startsWith("offset ") ? Number(form.slice(7)) : []))
    .sort((a, b) => a - b);
  const unknown = reports
    .flatMap(({ dates }) => Object.keys(dates.zones))
    .filter((name) => name !== "GMT" && !isKnownZoneName(name));
  const written = [...offsets.map(offsetText), ...new Set(unknown)];
  if (written.length > 1 && timezone === undefined) {
    warnings.push(
      `The times have different offsets from UTC (${sampled(written)}), and each was kept as written. --timezone puts them all on one clock.`,
    );
  }
  if (offsets.length === 0 && timezone !== undefined)
    warnings.push("--timezone changed nothing, because no time is an epoch or has an offset.");
  return warnings;
}
