// What enrich and rainAt share: loading the gauges that some rows need, and the account of what the rows got.
import { sumName } from "../../enrich/rain/batch.js";
import { Needs } from "../../enrich/rain/needs.js";
import { FAR_KM, longestSum, type RowRules } from "../../enrich/rain/row-rain.js";
import { emptyTally, type Outcome, type Tally } from "../../enrich/rain/tally.js";
import type { DailyRain, DailyValidation } from "../../estimate/days.js";
import type { Control } from "../../progress.js";
import { UNIT_SIZES } from "../../recordings/units.js";
import { counted, grouped, type Messages, yearsPhrase } from "../../wording.js";
import { type Choice, DEFAULTS, type ScanOptions } from "../options/options.js";
import { loadRain } from "./load.js";
import { type FetchAdvice, fetchAdvice } from "./missing-years.js";
import type { RainOptions } from "./options.js";

export interface RainAccount {
  units: Choice<"units">;
  /** Each row has one outcome. */
  rows: Record<Outcome, number>;
  /** By the length of a sum, the estimated rows that lack one of its earlier days. */
  shortSums: Record<number, number>;
  /** The estimated rows that are over 50 km from any gauge that measured their day. */
  farFromGauges: number;
  /** The years of days that were asked for and that the recordings lack. */
  missingYears: number[];
  /** How to download them, as far as NOAA has them. */
  fetch: FetchAdvice | undefined;
  /** At gauges hidden in turn. The `error` is in `units`. */
  validation: DailyValidation | undefined;
}

export interface Estimator {
  rain: DailyRain;
  rules: RowRules;
  /** Count every row here. */
  tally: Tally;
  /** Once every row has been estimated. */
  finish(): Messages & { account: RainAccount };
}

export type EstimatorOptions = RainOptions & Control & Pick<ScanOptions, "encoding" | "strict" | "exclude">;

/** Of the estimated rows. */
const MANY_FAR = 0.1;

export const DECIMALS: Readonly<Record<Choice<"units">, number>> = { in: 3, mm: 2 };

export function needsOf({ rainDays = [] }: RainOptions): Needs {
  return new Needs(longestSum(rainDays));
}

function warningsOf({ rows, missingYears, farFromGauges }: RainAccount, recorded: readonly number[]): string[] {
  const warnings: string[] = [];
  if (missingYears.length > 0) {
    const held = recorded.length > 0 ? ` They hold ${yearsPhrase(recorded)}.` : "";
    warnings.push(`The recordings lack ${yearsPhrase(missingYears)}, so the rain of those days is left empty.${held}`);
  }
  if (rows.noGauge > 0 && rows.estimated === 0)
    warnings.push("No row has a gauge in reach that measured its day. Check the positions and the recordings.");
  if (farFromGauges > rows.estimated * MANY_FAR)
    warnings.push(
      `For ${grouped(farFromGauges)} of the ${counted(rows.estimated, "row")} with rain, the nearest gauge is over ${FAR_KM} km away, so a shower is easily missed. See each row's distance, or use recordings with more gauges.`,
    );
  return warnings;
}

function notesOf({ rows, shortSums, validation, units }: RainAccount): string[] {
  const notes = Object.entries(shortSums)
    .filter(([, count]) => count > 0)
    .map(
      ([days, count]) =>
        `${sumName(Number(days))} is also empty in ${counted(count, "row")} where an earlier day has no estimate.`,
    );
  if (rows.estimated === 0) return notes;
  if (!validation) return [...notes, "There are too few gauges to measure the error by hiding them in turn."];
  const { gauges, days, error, correlation } = validation;
  const agreement = Number.isFinite(correlation) ? `, with a correlation of ${correlation.toFixed(2)}` : "";
  return [
    ...notes,
    `At ${counted(gauges, "gauge")} hidden in turn, over ${counted(days, "day")}, a day's rain was off by ${error.toFixed(DECIMALS[units])} ${units} on average${agreement}.`,
  ];
}

export async function loadEstimator(recordings: string, needs: Needs, options: EstimatorOptions): Promise<Estimator> {
  const { units = DEFAULTS.units, rainDays = [] } = options;
  const { places, years } = needs;
  const { rain, dataset, recordedYears: recorded, ...loaded } = await loadRain(recordings, { places, years }, options);
  const perInch = UNIT_SIZES.in / UNIT_SIZES[units];
  const lengths = [...new Set(rainDays)];
  const tally = emptyTally(lengths.length);
  const finish: Estimator["finish"] = () => {
    const missing = [...tally.missingYears].sort((a, b) => a - b);
    const held = years.filter((year) => recorded.includes(year));
    const validation = rain.validate();
    const account: RainAccount = {
      units,
      rows: { ...tally.rows },
      shortSums: Object.fromEntries(lengths.map((days, i) => [days, tally.shortSums[i]!])),
      farFromGauges: tally.farRows,
      missingYears: missing,
      fetch: fetchAdvice(recordings, dataset, { missing, held, recorded }),
      validation: validation && { ...validation, error: validation.error * perInch },
    };
    return {
      account,
      warnings: [...loaded.warnings, ...warningsOf(account, recorded)],
      notes: [...loaded.notes, ...notesOf(account)],
    };
  };
  return { rain, rules: { recordedYears: recorded, lengths, perInch }, tally, finish };
}
