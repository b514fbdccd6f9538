import { sum } from "d3-array";
import { UNSTORED } from "../../datasets/dataset.js";
import { OptionError } from "../../errors.js";
import { countOf } from "../../input/scanner.js";
import type { Progress } from "../../progress.js";
import { createTotals, factorsOf, type TotalsLookup } from "../../ranking/amounts.js";
import { assignStates } from "../../ranking/assign.js";
import { type MethodResult, NO_REGION, type RecordsByState } from "../../ranking/climate.js";
import { MOST_DAYS } from "../../ranking/daily.js";
import { perInch, scalesOf, shownAs, yearlyAverages } from "../../ranking/presentation.js";
import { rankStates } from "../../ranking/rank-states.js";
import type { RankedState } from "../../ranking/ranked-state.js";
import { sparseWarnings } from "../../ranking/sparse.js";
import type { StationRecord } from "../../recordings/records.js";
import { partsOf } from "../../stations/station.js";
import { compareText, grouped } from "../../wording.js";
import { withEngine } from "../engine.js";
import { checkOptions, checkValue, TEXT } from "../options/checks.js";
import { type Choice, DEFAULTS } from "../options/options.js";
import { fetchedParts } from "../stations/fetched.js";
import { isPlacedUnasked } from "../stations/load.js";
import { auditOf, gaugelessWarning } from "./audit.js";
import { checkAssignment, nothingMatched } from "./checks.js";
import { type Inputs, readInputs } from "./inputs.js";
import { gapNotes, isScreened } from "./methods.js";
import { createRanker } from "./ranker.js";
import {
  type DailyRainfall,
  type MatchedStation,
  RANK_RULES,
  type RankOptions,
  type RankResult,
  type RankSettings,
} from "./types.js";
import { implausibleRain } from "./unit-check.js";

function settingsOf(options: RankOptions, { method, stations: { overrides, regionKind } }: Inputs): RankSettings {
  return {
    method,
    missing: options.missing ?? DEFAULTS.missing,
    extrapolate: !isScreened(method) && (options.extrapolate ?? true),
    per: method === "monthly-total" ? "month" : (options.per ?? DEFAULTS.per),
    units: options.units ?? DEFAULTS.units,
    years: options.years ? [...new Set(options.years)].sort((a, b) => a - b) : null,
    sort: options.sort ?? DEFAULTS.sort,
    inferStates: options.inferStates ?? false,
    maxDistanceKm: options.maxDistanceKm ?? DEFAULTS.maxDistanceKm,
    overrides: overrides.size,
    customBoundaries: options.boundaries !== undefined,
    requireGauge: options.requireGauge ?? false,
    territories: options.territories ?? false,
    customRegions: options.regions !== undefined,
    ...(regionKind && { regionKind }),
  };
}

function yearsOf(records: readonly StationRecord[]): number[] {
  const years = new Set<number>();
  for (const record of records) for (const { year } of record.years) years.add(year);
  return [...years].sort((a, b) => a - b);
}

function matchedStations(states: RecordsByState, totalsOf: TotalsLookup): MatchedStation[] {
  return [...states].flatMap(([state, records]) =>
    records.map((record) => {
      const { name = "", lat, lon } = record.station ?? {};
      return { id: record.id, name, lat, lon, state, readings: totalsOf(record).readings };
    }),
  );
}

function dailyRainfall(result: MethodResult, { units }: RankSettings): DailyRainfall[] {
  const scale = perInch(units);
  const rows = result
    .daily()
    .map(({ date, state, inches }) => ({ time: date, region: state, rainfall: shownAs(inches, scale) }));
  return rows.sort((a, b) => compareText(a.time, b.time) || compareText(a.region, b.region));
}

/**
 * Ranks the states by the difference between their wettest and their driest month. `recordings` is a folder from
 * `fetch`, or a file or a folder of recordings that need no station list.
 *
 * @example
 * const { ranking } = await rank("noaa", { inferStates: true });
 * console.log(ranking[0].state, ranking[0].difference);
 */
export function rank(recordings: string, options?: RankOptions): Promise<RankResult>;
/** The same with a station list. */
export function rank(locations: string, recordings: string, options?: RankOptions): Promise<RankResult>;
export async function rank(first: string, second?: string | RankOptions, third?: RankOptions): Promise<RankResult> {
  if (third === undefined && typeof (second ?? {}) === "object" && !Array.isArray(second)) {
    checkValue("recordings", first, TEXT);
    const { locations = first, recordings = first } = fetchedParts(first) ?? {};
    return rankPaths(locations, recordings, second as RankOptions | undefined);
  }
  checkValue("locations", first, TEXT);
  checkValue("recordings", second, TEXT);
  return rankPaths(first, second as string, third);
}

async function rankPaths(locations: string, recordings: string, given: RankOptions | undefined): Promise<RankResult> {
  const started = performance.now();
  const { options, warnings: misspelt } = checkOptions(given, RANK_RULES);
  let scanned: Progress = { doneBytes: 0, totalBytes: undefined };
  const onProgress = (progress: Progress): void => {
    scanned = progress;
    options.onProgress?.(progress);
  };
  const advance = (afterScan: number): void => options.onProgress?.({ ...scanned, afterScan });
  const inputs = await withEngine([recordings], { ...options, onProgress }, (engine) =>
    readInputs(locations, recordings, engine, options),
  );
  advance(0);
  const { stations, placed, recorded, reports } = inputs;
  const { dataset } = stations;
  const settings = settingsOf(options, inputs);
  const factors = factorsOf({ missing: settings.missing, extrapolate: options.extrapolate ?? true });
  const totalsOf = createTotals(factors);
  const assignment = assignStates(recorded, placed.match, totalsOf);
  if (assignment.states.size === 0) throw nothingMatched(assignment, inputs, { ...options, method: settings.method });
  if (options.daily && placed.alone && assignment.rows.used > MOST_DAYS)
    throw new OptionError(
      `--daily writes at most ${grouped(MOST_DAYS)} rows, and these stations have ${grouped(assignment.rows.used)} readings. Take fewer years at a time with --years, or fewer stations.`,
    );
  const ranker = createRanker(inputs, settings, factors, totalsOf, assignment.states);
  const outcome = await ranker.run(assignment.states, settings.method, (share) => advance(0.15 + 0.65 * share));
  advance(0.8);
  const ranking = rankStates(outcome, ranker.shown, { intervals: true });

  advance(0.9);
  const matched = [...assignment.states.values()].flat();
  const years = yearsOf(matched);
  const used = outcome.readings ?? sum(ranking, ({ readings }) => readings);
  const unstored = Object.fromEntries(UNSTORED.map((name) => [name, countOf(reports, name)]));
  const gaugeless = await gaugelessWarning(assignment.states, ranking, placed, ranker, settings, dataset.gauges);
  const isSparse = dataset.gauges.skipsDryDays && !isScreened(settings.method);
  const lacksLongRun = settings.sort === "long-run" && ranking.every(({ longRun }) => longRun === null);
  const caveats = [
    ...implausibleRain(
      matched.map((record) => ({ record, site: record.station })),
      reports,
    ),
    ...(isSparse ? sparseWarnings(assignment.states, dataset.gauges.leastCoverage, ranker.label) : []),
    ...(gaugeless ? [gaugeless] : []),
    ...(outcome.warnings ?? []),
    ...(lacksLongRun ? ["--sort long-run needs three years of every month, so the order is by difference."] : []),
  ];
  const result: RankResult = {
    dataset: dataset.name,
    settings: lacksLongRun ? { ...settings, sort: "difference" } : settings,
    ranking,
    years,
    rowsRead: sum(reports, ({ rows }) => rows),
    rows: {
      ...assignment.rows,
      ...unstored,
      used,
      malformed: sum(reports, ({ badRows }) => badRows),
      rejected: assignment.rows.used - used,
    },
    stations: {
      matched: matched.length,
      withoutGauge: matched.filter((record) => !totalsOf(record).measured).length,
      untagged: assignment.untagged.length,
      unknown: assignment.unknownStation.length,
    },
    ...(gaugeless && { gaugeless }),
    ...(isPlacedUnasked(stations) && { placedByPosition: true }),
    caveats,
    warnings: [
      ...misspelt,
      ...inputs.warnings,
      ...checkAssignment(assignment, totalsOf, years, inputs, { ...options, method: settings.method }),
      ...caveats,
    ],
    notes: [
      ...inputs.notes,
      ...(settings.customRegions && !placed.alone ? gapNotes(ranking, await stations.atlas(), settings.method) : []),
    ],
    runtimeSeconds: 0,
  };
  const hasAudit = settings.customRegions ? settings.regionKind !== "points" : settings.inferStates;
  if (placed.inference && hasAudit) result.audit = await auditOf(inputs, placed.inference, ranker, totalsOf, ranking);
  const validation = outcome.validate?.(scalesOf(outcome.per, ranker.shown).map(Number));
  if (validation) result.validation = validation;
  if (outcome.dropped)
    result.droppedGauges = outcome.dropped().map((row) => Object.assign(row, partsOf(row.id, dataset.ids)));
  if (options.daily) result.daily = dailyRainfall(outcome, settings);
  if (options.yearly) result.yearly = yearlyAverages(outcome, ranker.shown);
  if (options.listStations) result.matchedStations = matchedStations(assignment.states, totalsOf);
  if (options.compareMethods && !(placed.terrain && settings.customRegions)) {
    const inRegions = new Map([...assignment.states].filter(([state]) => state !== NO_REGION));
    const by = async (name: Choice<"method">): Promise<RankedState[]> =>
      name === settings.method ? ranking : ranker.rank(inRegions, name);
    result.comparison = { standard: await by("standard"), gauge: await by("gauge") };
  }
  advance(1);
  options.signal?.throwIfAborted();
  return { ...result, runtimeSeconds: Math.round(performance.now() - started) / 1000 };
}
