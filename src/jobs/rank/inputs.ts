// Reads the stations and the recordings of a ranking, and finds where each station's readings go.

import type { Engine } from "../../engines/plan.js";
import { scan } from "../../engines/scan.js";
import { InputError } from "../../errors.js";
import type { PartReport } from "../../input/scanner.js";
import { timeNotes } from "../../input/table/time-findings.js";
import { groupByStation, type Recorded } from "../../ranking/assign.js";
import { TERRITORIES } from "../../stations/states.js";
import { counted } from "../../wording.js";
import { tableRules } from "../options/columns.js";
import type { Choice } from "../options/options.js";
import { placeAlone } from "../stations/alone.js";
import { descriptionsIn, noDescriptions, readDescriptions } from "../stations/descriptions.js";
import { checkOverrides, loadStations, type Stations } from "../stations/load.js";
import { type Placed, placeInOwnRegions, placeInStates } from "../stations/placing.js";
import { checkDocuments } from "./checks.js";
import { methodOf, withNeighbours } from "./methods.js";
import { checkCollisions, tableNotes } from "./table-checks.js";
import type { RankOptions } from "./types.js";

export interface Inputs {
  stations: Stations;
  method: Choice<"method">;
  placed: Placed;
  recorded: Recorded[];
  reports: PartReport[];
  warnings: string[];
  notes: string[];
}

function territoryNotes(
  recorded: readonly Recorded[],
  countryOf: (id: string) => string | undefined,
  { match }: Placed,
): string[] {
  const left = recorded.filter(({ id }) => (countryOf(id) ?? "") in TERRITORIES && match(id).state === undefined);
  const rows = left.reduce((sum, record) => sum + record.rows, 0);
  if (rows === 0) return [];
  return [
    `Left out ${counted(rows, "reading")} from ${counted(left.length, "station")} under a US territory's own country code. --territories counts them.`,
  ];
}

function placingNotes({ hasList, list }: Stations, { regions, inferStates }: RankOptions): string[] {
  if (!hasList)
    return ["There is no station list, so each station was placed by the name and the position on its rows."];
  if (!list.plainFiles || regions !== undefined) return [];
  const audit = inferStates ? "" : " --infer-states writes the audit.";
  return [`Where the list gives a station no state, it was taken from its name or its position.${audit}`];
}

export async function readInputs(
  locations: string,
  recordings: string,
  engine: Engine,
  options: RankOptions,
): Promise<Inputs> {
  const stations = await loadStations(
    locations,
    { ...options, keepsAbroad: options.method === "interpolated" },
    { path: recordings, engine },
  );
  const { dataset, list, hasList } = stations;
  const known = hasList || locations === recordings ? undefined : await readDescriptions(locations, dataset, options);
  const method = await methodOf(options, stations);
  const areAlone = stations.regionKind === "stations";
  const inRegions = areAlone
    ? placeAlone(stations, options.overrides)
    : await (options.regions === undefined ? placeInStates : placeInOwnRegions)(stations, options);
  const placing = method === "interpolated" ? await withNeighbours(inRegions, stations) : inRegions;
  // The user's own outlines may take long, and beside the scan they would keep Ctrl-C waiting.
  if (options.boundaries !== undefined) await placing.ready;
  const keepsHours = method === "interpolated" && options.daily === true;
  const job = {
    ...placing.selection,
    ...tableRules(options, recordings),
    dataset: dataset.name,
    years: options.years,
    keepsHours,
  };
  job.groups.push(...[...(known?.keys() ?? [])].map(dataset.ids.groupOf));
  let [{ items, reports }] = await Promise.all([scan(engine, "recordings", job, options.dateOrder), placing.ready]);
  // A list may lie among the recordings.
  const isList = ({ name }: PartReport): boolean => list.plainFiles?.includes(name) ?? false;
  if (hasList && locations === recordings && reports.every(({ skipped }) => skipped?.kind === "otherContent"))
    throw new InputError("it is a station list, without recordings. Give the recordings after it, and then OUTPUT.", {
      file: locations,
    });
  const ofRecordings = checkDocuments(
    reports.every(isList) ? reports : reports.filter((report) => !(report.skipped && isList(report))),
    recordings,
    dataset,
    options,
  );
  const descriptions = descriptionsIn(items, known);
  if (!hasList && !areAlone && descriptions.size === 0) throw noDescriptions(locations);
  let recorded = groupByStation(items, list.us);
  const placed = await placing.finish(
    recorded.map(({ id }) => id),
    descriptions,
  );

  // A station may be described in one file only. Its rows in the others were then just counted, and must be read again.
  const late = items.filter(({ station, year }) => year === 0 && placed.match(station).state !== undefined);
  if (late.length > 0) {
    const groups = [...job.groups, ...late.map(({ station }) => dataset.ids.groupOf(station))];
    ({ items, reports } = await scan(engine, "recordings", { ...job, groups }, options.dateOrder));
    recorded = groupByStation(items, list.us);
  }
  checkCollisions(items, reports);
  const sites = placed.alone?.sites ?? new Map(placed.inference?.decisions.map((decision) => [decision.id, decision]));
  for (const record of recorded) record.station = sites.get(record.id) ?? record.station;
  return {
    stations,
    method,
    placed,
    recorded,
    reports,
    warnings: [
      ...stations.warnings,
      ...(areAlone ? [] : checkOverrides(stations, options.overrides, descriptions.keys())),
      ...engine.warnings,
      ...ofRecordings,
      ...placed.warnings,
    ],
    notes: [
      ...(engine.notes ?? []),
      ...stations.notes,
      ...(areAlone ? [] : placingNotes(stations, options)),
      ...tableNotes(reports, options),
      ...timeNotes(reports),
      ...(options.territories || options.regions
        ? []
        : territoryNotes(recorded, (id) => list.foreign.get(id) || descriptions.get(id)?.country, placed)),
    ],
  };
}
