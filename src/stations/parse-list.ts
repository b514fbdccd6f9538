// Turns the rows of one station list into stations.

import { parseCoordinate } from "../input/cells/coordinates.js";
import { isBlank } from "../input/cells/empty.js";
import { parseMeasure } from "../input/cells/numbers.js";
import type { PartReport } from "../input/scanner.js";
import { wrongWidth } from "../input/table/bad-rows.js";
import type { Cursor } from "../input/table/cursor.js";
import type { RowReader, Table } from "../input/table/reader.js";
import { columnKey } from "../input/text/fields.js";
import type { Row } from "../input/text/row.js";
import { quoted } from "../wording.js";
import type { ListColumn, ListLayout } from "./list-format.js";
import { compareRows } from "./merge.js";
import { isInTerritory, postalCode, TERRITORIES } from "./states.js";
import type { ListedStation } from "./station.js";

const HIGHEST_LAND_M = 8900;
const LOWEST_LAND_M = -450;

/** Which stations count beside those of the US. */
export interface Reach {
  /** Those that are listed under a territory's own country letters. */
  territories?: boolean | undefined;
  /** All of them. */
  worldwide?: boolean | undefined;
  /** Also return the stations that do not count, as neighbours of those that do. */
  keepsAbroad?: boolean | undefined;
}

export interface ParsedList {
  stations: ListedStation[];
  abroad: ListedStation[];
  /** Text in the state column that is no state. Those stations count as untagged. */
  oddTags: { line: number; tag: string }[];
  report: PartReport;
}

/** Only the dates at the end may be missing. Otherwise a longitude that is cut short would be taken as whole. */
function isCutShort({ length }: Row, names: readonly string[]): boolean {
  return length < names.length && !names.slice(length).every((name) => /^(?:BEGIN|END|)$/.test(columnKey(name)));
}

function isRepeat(station: ListedStation, last: ListedStation | undefined): boolean {
  return station.id === last?.id && compareRows(station, last) === 0;
}

/** `foreign` collects the country of every station that is out of reach. */
export async function parseList(
  table: Table<ListLayout>,
  foreign: Map<string, string>,
  { territories: wantsTerritories, worldwide, keepsAbroad }: Reach,
): Promise<ParsedList> {
  const oddTags: ParsedList["oddTags"] = [];
  /** The stations under each header, which may have units of its own. */
  const sections: { layout: ListLayout; stations: ListedStation[] }[] = [];
  /** The country letters of the stations that are listed under a territory's. */
  const territories = new Map<string, string>();

  const abroad = new Set<ListedStation>();

  const bind = (cells: Cursor, layout: ListLayout): RowReader => {
    const { names, at } = layout;
    const stations: ListedStation[] = [];
    sections.push({ layout, stations });
    const field = (column: ListColumn): string => cells.row.field(at[column] ?? cells.row.length);
    let identity: ReturnType<ListLayout["identify"]>;
    return {
      readKey() {
        const { row } = cells;
        identity = isCutShort(row, names) ? wrongWidth(row.length, names.length) : layout.identify(row);
        return typeof identity === "object";
      },
      add() {
        if (typeof identity === "string") return cells.reject(identity);
        const { id, country = "US" } = identity;
        const territory = worldwide ? undefined : TERRITORIES[country];
        const isAbroad = country !== "US" && !territory && !worldwide;
        if (isAbroad && (country !== "" || !foreign.has(id))) foreign.set(id, country);
        if (isAbroad && !keepsAbroad) return;
        const isUntagged = worldwide || isAbroad;
        const [tag, north, east] = [field("state"), field("lat"), field("lon")];
        const named = tag.length === 2 && /^[A-Z]{2}$/i.test(tag) ? tag.toUpperCase() : postalCode(tag);
        const state = isUntagged ? undefined : (territory ?? (isBlank(tag) ? identity.state : named));
        if (!state && !isBlank(tag) && !isUntagged) oddTags.push({ line: cells.line, tag });
        const [lat, lon] = [north, east].map((text) => parseCoordinate(text)?.value);
        const elevationM = parseMeasure(field("elevation"));
        if (territory) territories.set(id, country);
        const station: ListedStation = { id, name: field("name"), state, lat, lon, elevationM, end: field("end") };
        if (identity.country === undefined) station.mayBeAbroad = true;
        // An inventory repeats a station for each of its elements.
        if (!isRepeat(station, stations.at(-1))) stations.push(station);
        if (isAbroad) abroad.add(stations.at(-1)!);
        // A station with a bad coordinate is kept, because its tag is still good.
        const bad = lat === undefined && !isBlank(north) ? north : lon === undefined && !isBlank(east) ? east : "";
        if (bad) cells.reject(`${quoted(bad)} is not a coordinate`, "was kept without its position");
      },
    };
  };
  const report = await table.read(bind);

  for (const { layout, stations } of sections) layout.rescale?.(stations);
  const stations = sections.flatMap((section) => section.stations);
  for (const station of stations) {
    // An impossible elevation is a code for "unknown".
    const metres = station.elevationM ?? Number.NaN;
    if (!(metres > LOWEST_LAND_M && metres < HIGHEST_LAND_M)) station.elevationM = undefined;
  }
  const isInReach = (station: ListedStation): boolean => {
    const country = territories.get(station.id);
    if (country === undefined) return true;
    const isThere = isInTerritory(country, station);
    if (!isThere || !wantsTerritories) foreign.set(station.id, isThere ? country : "abroad");
    return isThere && wantsTerritories === true;
  };
  for (const station of stations) if (!isInReach(station)) abroad.add(station);
  return { stations: stations.filter((station) => !abroad.has(station)), abroad: [...abroad], oddTags, report };
}
