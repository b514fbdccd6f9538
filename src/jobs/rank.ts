import { UNSTORED } from "../datasets/dataset.js";
import type { Scanned } from "../engines/plan.js";
import { scan } from "../engines/scan.js";
import { countOf } from "../input/scanner.js";
import { throwIfInterrupted } from "../progress.js";
import { createTotals, factorsOf } from "../ranking/amounts.js";
import { assignStates, groupByStation } from "../ranking/assign.js";
import type { Method, MethodResult } from "../ranking/climate.js";
import { monthlyTotalMethod } from "../ranking/monthly-total.js";
import { perInch, type RankedState, rankStates, sixDecimals } from "../ranking/rank-states.js";
import { sparseWarnings } from "../ranking/sparse.js";
import { standardMethod } from "../ranking/standard.js";
import type { StationYear } from "../recordings/store.js";
import { partsOf } from "../stations/station.js";
import { compareText } from "../wording.js";
import { withEngine } from "./engine.js";
import { type Inference, runGeoStage } from "./geo-stage.js";
import { loadStations, type Stations } from "./load-stations.js";
import { checkOptions, checkValue, TEXT } from "./option-checks.js";
import { type Choice, DEFAULTS } from "./options.js";
import { checkAssignment, checkDocuments, nothingMatched, unitNotes } from "./rank-checks.js";
import { type DailyRainfall, RANK_RULES, type RankOptions, type RankResult, type RankSettings } from "./rank-types.js";

interface Inputs {
  stations: Stations;
  inference: Inference | undefined;
  scanned: Scanned<StationYear>;
  warnings: string[];
}

function readInputs(locations: string, recordings: string, options: RankOptions): Promise<Inputs> {
  return withEngine([recordings], options, async (engine) => {
    const stations = await loadStations(locations, options, recordings);
    const { dataset, list, overrides } = stations;
    const groups = [...list.us.map(({ id }) => id), ...overrides.keys()].map(dataset.ids.groupOf);
    const job = { dataset: dataset.name, groups, years: options.years, inputUnits: options.inputUnits };
    // The scan needs only the ids, so the geo stage runs while the workers read.
    const infer = async (): Promise<Inference> =>
      throwIfInterrupted(options.signal).then(() => runGeoStage(stations, options));
    const inferred = options.inferStates ? infer() : undefined;
    // The user's own outlines may take long, and beside the scan they would keep Ctrl-C waiting.
    if (options.boundaries !== undefined) await inferred;
    const [scanned, inference] = await Promise.all([scan(engine, "recordings", job, options.dateOrder), inferred]);
    const ofRecordings = checkDocuments(scanned.reports, recordings, dataset, options);
    const warnings = [...stations.warnings, ...engine.warnings, ...ofRecordings];
    return { stations, inference, scanned, warnings };
  });
}

function settingsOf(options: RankOptions, { dataset, overrides }: Stations): RankSettings {
  const method = options.method ?? dataset.defaultMethod;
  return {
    method,
    missing: options.missing ?? DEFAULTS.missing,
    extrapolate: method !== "gauge" && (options.extrapolate ?? true),
    per: method === "monthly-total" ? "month" : (options.per ?? DEFAULTS.per),
    units: options.units ?? DEFAULTS.units,
    years: options.years ? [...new Set(options.years)].sort((a, b) => a - b) : null,
    sort: options.sort ?? DEFAULTS.sort,
    inferStates: options.inferStates ?? false,
    maxDistanceKm: options.maxDistanceKm ?? DEFAULTS.maxDistanceKm,
    overrides: overrides.size,
    customBoundaries: options.boundaries !== undefined,
  };
}

function dailyRainfall(result: MethodResult, { units }: RankSettings): DailyRainfall[] {
  const scale = perInch(units);
  const rows = result
    .daily()
    .map(({ date, state, inches }) => ({ time: date, region: state, rainfall: sixDecimals(inches.mul(scale)) }));
  return rows.sort((a, b) => compareText(a.time, b.time) || compareText(a.region, b.region));
}

/**
 * Ranks the states by the difference between their wettest and their driest month. Each path is a file or a folder.
 *
 * @example
 * const { ranking } = await rank("noaa/locations", "noaa/recordings", { inferStates: true });
 * console.log(ranking[0].state, ranking[0].difference);
 */
export async function rank(locations: string, recordings: string, given?: RankOptions): Promise<RankResult> {
  const started = performance.now();
  checkValue("locations", locations, TEXT);
  checkValue("recordings", recordings, TEXT);
  const { options, warnings: misspelt } = checkOptions(given, RANK_RULES);
  const { stations, inference, scanned, warnings } = await readInputs(locations, recordings, options);
  const { dataset } = stations;
  const settings = settingsOf(options, stations);
  const shown = { ...settings, unmeasured: dataset.terms.unmeasured };
  const factors = factorsOf({ missing: settings.missing, extrapolate: options.extrapolate ?? true });
  const totalsOf = createTotals(factors);
  const methodNamed = async (name: Choice<"method">): Promise<Method> => {
    if (name === "gauge")
      return (await import("../ranking/gauge/method.js")).gaugeMethod(await stations.atlas(), dataset.gauges);
    return (name === "standard" ? standardMethod : monthlyTotalMethod)(factors, totalsOf);
  };

  const recorded = groupByStation(scanned.items, stations.list.us);
  const matcher = dataset.createMatcher(stations.list, stations.overrides);
  const placed = inference?.decisions.flatMap(({ id, state }) => (state ? [[id, state] as const] : []));
  const assignment = assignStates(recorded, matcher(new Map(placed)), totalsOf);
  if (assignment.states.size === 0) throw nothingMatched(assignment, recorded, scanned.reports, stations.list, options);

  const method = await methodNamed(settings.method);
  const outcome = method(assignment.states);
  const ranking = rankStates(outcome, shown, { intervals: true });
  const matched = [...assignment.states.values()].flat();
  const years = [...new Set(matched.flatMap((record) => record.years.map(({ year }) => year)))].sort((a, b) => a - b);
  const used = ranking.reduce((sum, { readings }) => sum + readings, 0);
  const malformed = scanned.reports.reduce((sum, { badRows }) => sum + badRows, 0);
  const unstored = UNSTORED.map((outcome) => [outcome, countOf(scanned.reports, outcome)]);
  const isSparse = dataset.gauges.skipsDryDays && settings.method !== "gauge";
  const result: RankResult = {
    dataset: dataset.name,
    settings,
    ranking,
    years,
    rowsRead: scanned.reports.reduce((sum, { rows }) => sum + rows, 0),
    rows: {
      ...assignment.rows,
      ...Object.fromEntries(unstored),
      used,
      malformed,
      rejected: assignment.rows.used - used,
    },
    stations: {
      matched: matched.length,
      withoutGauge: matched.filter((record) => !totalsOf(record).measured).length,
      untagged: assignment.untagged.length,
      unknown: assignment.unknownStation.length,
    },
    warnings: [
      ...misspelt,
      ...warnings,
      ...checkAssignment(assignment, totalsOf, years, dataset, { ...options, method: settings.method }),
      ...(isSparse ? sparseWarnings(assignment.states, dataset.gauges.leastCoverage) : []),
      ...(outcome.warnings ?? []),
    ],
    notes: unitNotes(scanned.reports, options),
    runtimeSeconds: 0,
  };

  if (inference) {
    const kept = recorded.filter(({ years }) => years.length > 0);
    const byId = new Map(kept.map((record) => [record.id, record]));
    const readingsOf = (id: string): number => (byId.has(id) ? totalsOf(byId.get(id)!).readings : 0);
    result.audit = {
      stations: inference.decisions.map((decision) => ({ ...decision, readings: readingsOf(decision.id) })),
      contradictions: inference.contradictions,
      rankingWithout: rankStates(method(assignStates(kept, matcher(), totalsOf).states), shown),
    };
  }
  if (outcome.dropped)
    result.droppedGauges = outcome.dropped().map((row) => ({ ...partsOf(row.id, dataset.ids), ...row }));
  if (options.daily) result.daily = dailyRainfall(outcome, settings);
  if (options.compareMethods) {
    const by = async (name: Choice<"method">): Promise<RankedState[]> =>
      name === settings.method ? ranking : rankStates((await methodNamed(name))(assignment.states), shown);
    result.comparison = { standard: await by("standard"), gauge: await by("gauge") };
  }
  options.signal?.throwIfAborted();
  return { ...result, runtimeSeconds: Math.round(performance.now() - started) / 1000 };
}
