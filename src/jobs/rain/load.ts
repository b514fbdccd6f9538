// Reads the gauges that can tell of some places in some years.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Dataset } from "../../datasets/dataset.js";
import { scan } from "../../engines/scan.js";
import { InputError } from "../../errors.js";
import { type DailyRain, dailyRain } from "../../estimate/days.js";
import { placeAt } from "../../estimate/place.js";
import { positionOf } from "../../geo/atlas.js";
import { vectorOf } from "../../geo/point-tree.js";
import type { Control } from "../../progress.js";
import { groupByStation } from "../../ranking/assign.js";
import type { Position } from "../../stations/station.js";
import { counted, sampled } from "../../wording.js";
import { withEngine } from "../engine.js";
import { tableRules } from "../options/columns.js";
import type { CacheOptions, ScanOptions, TableOptions } from "../options/options.js";
import { checkDocuments } from "../rank/checks.js";
import { checkCollisions, tableNotes } from "../rank/table-checks.js";
import { implausibleRain } from "../rank/unit-check.js";
import { descriptionsIn, readDescriptions } from "../stations/descriptions.js";
import { fetchedParts } from "../stations/fetched.js";
import { loadStations } from "../stations/load.js";
import { sitesNear } from "../stations/sites.js";

export interface RainSource extends TableOptions, CacheOptions {
  /** The station list, for recordings that do not give their own positions. A folder from `fetch` has one. */
  locations?: string | undefined;
}

export interface LoadedRain {
  rain: DailyRain;
  dataset: Dataset;
  /** All the years that the recordings are known to hold, wanted or not. */
  recordedYears: number[];
  warnings: string[];
  notes: string[];
}

/** A file that NOAA names for its year. */
const OF_ONE_YEAR = /^(?:gsod_)?(\d{4})\.(?:csv|tar)(?:\.gz)?$/;

function yearlyFiles(path: string): { file: string; year: number }[] {
  const names = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path).sort() : [];
  return names.flatMap((name) =>
    OF_ONE_YEAR.test(name) ? { file: join(path, name), year: Number(OF_ONE_YEAR.exec(name)![1]) } : [],
  );
}

/** `places` may be rough. A morning reading holds most of the day before, so `years` should cover the day after each wanted day. */
export async function loadRain(
  path: string,
  { places, years }: { places: readonly Position[]; years: readonly number[] },
  given: RainSource & Control & Pick<ScanOptions, "encoding" | "strict" | "exclude">,
): Promise<LoadedRain> {
  const parts = fetchedParts(path);
  const recordings = parts?.recordings ?? path;
  const locations = given.locations ?? parts?.locations ?? path;
  const yearly = yearlyFiles(recordings);
  const unwanted = yearly.filter(({ year }) => !years.includes(year));
  // With no file to read, nothing would show that the path holds recordings at all.
  const skipped = unwanted.slice(Number(unwanted.length === yearly.length)).map(({ file }) => file);
  const { encoding, strict, inputUnits, columns, na, cache, signal, onProgress } = given;
  const options = {
    encoding,
    strict,
    inputUnits,
    columns,
    na,
    cache,
    signal,
    onProgress,
    exclude: [...(given.exclude ?? []), ...skipped],
  };
  return withEngine([recordings], options, async (engine) => {
    const stations = await loadStations(locations, { ...options, keepsAbroad: true }, { path: recordings, engine });
    const { dataset, hasList } = stations;
    const known = hasList || locations === recordings ? undefined : await readDescriptions(locations, dataset, options);
    const sites = sitesNear(places.map(vectorOf), stations);
    const groups = [...sites.groups, ...[...(known?.keys() ?? [])].map(dataset.ids.groupOf)];
    const job = {
      dataset: dataset.name,
      groups,
      described: "anywhere" as const,
      years,
      ...tableRules(options, recordings),
      keepsHours: true,
      countsYears: true,
    };
    let { items, reports } = await scan(engine, "recordings", job, undefined);
    const descriptions = descriptionsIn(items, known);
    // A station may be described by some of its rows only. Those before them were then just counted.
    const late = items.filter(({ station, year, days }) => !days && years.includes(year) && descriptions.has(station));
    groups.push(...late.map(({ station }) => dataset.ids.groupOf(station)));
    if (late.length > 0) ({ items, reports } = await scan(engine, "recordings", job, undefined));
    const warnings = [
      ...stations.warnings,
      ...engine.warnings,
      ...checkDocuments(reports, recordings, dataset, options),
    ];
    checkCollisions(items, reports);
    if (!hasList && ![...descriptions.values()].some(positionOf))
      throw new InputError("these recordings give no positions. Add their station list with --locations.", {
        file: path,
      });
    const records = groupByStation(items, []).map((record) => ({
      record,
      site: sites.siteOf(record.id, descriptions),
    }));
    const unplaced = records.flatMap(({ record, site }) => (site ? [] : record.id));
    const lack = `${counted(unplaced.length, "station")} with readings, such as ${sampled(unplaced, 3)}`;
    if (unplaced.length === records.length)
      throw new InputError(`it gives no position for the ${lack}. Check that it belongs to the recordings.`, {
        file: locations,
      });
    if (unplaced.length > 0) warnings.push(`${locations}: it gives no position for ${lack}. They were left out.`);
    const gauges = records.flatMap(({ record, site }) =>
      site && record.years.length > 0 && sites.isNear(site) ? { record, site, place: placeAt(site) } : [],
    );
    warnings.push(...implausibleRain(gauges, reports));
    const recorded = [...yearly, ...items.filter(({ rows }) => rows > 0)].map(({ year }) => year);
    return {
      rain: dailyRain(gauges, dataset.gauges),
      dataset,
      recordedYears: [...new Set(recorded)].sort((a, b) => a - b),
      warnings,
      notes: [...(engine.notes ?? []), ...stations.notes, ...tableNotes(reports, options)],
    };
  });
}
