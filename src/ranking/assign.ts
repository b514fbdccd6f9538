// Sorts the scanned station-years into states, and accounts for every row on the way.

import type { StationRecord } from "../recordings/records.js";
import type { StationYear } from "../recordings/store.js";
import type { Match, Station } from "../stations/station.js";
import { compareText } from "../wording.js";
import type { TotalsLookup } from "./amounts.js";
import type { RecordsByState } from "./climate.js";
import { noRows, type RowOutcomes } from "./row-outcomes.js";

/** A station that has rows. Its `years` are empty if they were only counted. */
export interface Recorded extends StationRecord {
  /** The station's rows in the years asked for. */
  rows: number;
  rowsOutsideYears: number;
}

/** In order of id. */
export function groupByStation(stationYears: readonly StationYear[], stations: readonly Station[]): Recorded[] {
  const listed = new Map(stations.map((station) => [station.id, station]));
  const byId = new Map<string, Recorded>();
  for (const { station: id, year, rows, days, hours, multiDay } of stationYears) {
    let recorded = byId.get(id);
    if (!recorded) {
      recorded = { id, station: listed.get(id), years: [], rows: 0, rowsOutsideYears: 0 };
      byId.set(id, recorded);
    }
    if (days && rows > 0) recorded.years.push({ year, days, hours, multiDay });
    if (days || year === 0) recorded.rows += rows;
    else recorded.rowsOutsideYears += rows;
  }
  const all = [...byId.values()].sort((a, b) => compareText(a.id, b.id));
  for (const { years } of all) if (years.length > 1) years.sort((a, b) => a.year - b.year);
  return all;
}

export interface Assignment {
  states: RecordsByState;
  /** The counts of rejected rows, and of those that were not stored, are still 0. */
  rows: RowOutcomes;
  /** The ids, in order, of the stations whose rows had each of these outcomes. */
  untagged: string[];
  unknownStation: string[];
}

export function assignStates(
  recorded: readonly Recorded[],
  match: (id: string) => Match,
  totalsOf: TotalsLookup,
): Assignment {
  const rows = noRows();
  const ids = { untagged: [] as string[], unknownStation: [] as string[] };
  const states = new Map<string, StationRecord[]>();
  for (const record of recorded) {
    const found = match(record.id);
    if (found.state === undefined && found.outcome !== "untagged") rows[found.outcome] += record.rowsOutsideYears;
    else rows.outsideYears += record.rowsOutsideYears;
    if (record.rows === 0) continue;
    if (found.state === undefined) {
      rows[found.outcome] += record.rows;
      if (found.outcome === "untagged" || found.outcome === "unknownStation") ids[found.outcome].push(record.id);
      continue;
    }
    const { days, readings } = totalsOf(record);
    rows.used += readings;
    rows.missing += days - readings;
    rows.duplicate += record.rows - days;
    if (!states.has(found.state)) states.set(found.state, []);
    states.get(found.state)!.push(record);
  }

  const inOrder = new Map([...states].sort(([a], [b]) => compareText(a, b)));
  return { states: inOrder, rows, untagged: ids.untagged.sort(), unknownStation: ids.unknownStation.sort() };
}
