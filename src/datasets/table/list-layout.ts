// Recognises any table of ids and positions: a user's own list, Meteostat's, CoCoRaHS's, or an extract of NOAA's.

import { unguarded } from "../../csv.js";
import { isBlank } from "../../input/cells/empty.js";
import { isProblem, type Problem } from "../../input/problem.js";
import { findColumn } from "../../input/table/columns.js";
import { findPosition } from "../../input/table/position-columns.js";
import type { Sample, Wanted } from "../../input/table/wanted.js";
import { columnKey, findColumns } from "../../input/text/fields.js";
import { looksLikeDate } from "../../input/time/dates.js";
import { siteNamed } from "../../stations/description.js";
import { type ListFormat, type ListLayout, type NamedColumns, NO_LIST } from "../../stations/list-format.js";
import { postalCode } from "../../stations/states.js";
import { METRES_PER_FOOT } from "../../stations/station.js";
import { quoted } from "../../wording.js";
import { parseId } from "../ghcn/ids.js";
import { USUAL_NAMES } from "./forms.js";

const ALIASES = {
  station: [...USUAL_NAMES.station, "GHCNID", "GHCNDID", "STNID", "STID", "SID", "CODE"],
  name: [...USUAL_NAMES.name, "SITENAME", "GAUGENAME", "NAMEEN"],
  elevation: [...USUAL_NAMES.elevation, "ELEVATIONFEET", "ALTITUDE", "HEIGHT", "LOCATIONELEVATION"],
  state: ["STATE", "ST"],
};

/** The ids of one dataset. */
export interface ListIds {
  parse(written: string): string | undefined;
  /** Where the id tells the country. */
  homeOf?(id: string, state: string | undefined): { country: string; state: string | undefined };
}

/** CoCoRaHS does not say so in its header. */
function isInFeet(names: readonly string[], column: number): boolean {
  return /f(?:ee)?t\W*$/i.test(names[column]!) || names.map(columnKey).includes("STATIONSTATUS");
}

export function plainLayout(
  sample: Sample,
  isFirst: boolean,
  ids: ListIds,
  given: NamedColumns = {},
): ListLayout | Problem {
  const { names, rows } = sample;
  // Only the ids tell whose list it is.
  if (isFirst && rows.length === 0) return NO_LIST;
  const usual = findColumns(names, ALIASES);
  const named = (role: string): number | undefined =>
    given[role] === undefined ? undefined : findColumn(names, given[role]);
  const [name, elevation, state] = (["name", "elevation", "state"] as const).map((role) => named(role) ?? usual[role]);
  const station = named("station") ?? usual.station ?? name;
  const refs = [named("lat"), named("lon")].filter((column) => column !== undefined);
  const found = findPosition(sample, { refs: refs.length === 2 ? refs : [] });
  if (station === undefined || isProblem(found) || found.position.length < 2) return NO_LIST;
  const written = rows.map((cells) => cells[station] ?? "").filter((id) => !isBlank(id));
  // With a row for each day, it is recordings of some kind.
  const isDaily = new Set(written).size * 2 <= written.length && rows[0]?.some(looksLikeDate);
  if (isDaily || !written.every(ids.parse)) return NO_LIST;
  const [lat, lon] = found.position as [number, number];
  const layout: ListLayout = {
    names,
    at: { lat, lon, name, elevation },
    freeText: name,
    identify(row) {
      // As the recordings are read: pandas writes the id 17 as 17.0.
      const text = unguarded(row.field(station).replace(/^(-?\d+)\.0$/, "$1"));
      const id = isBlank(text) ? undefined : ids.parse(text);
      if (id === undefined) return isBlank(text) ? "it has no id" : `${quoted(text)} is not an id like the others`;
      const tags = [row.field(state ?? row.length), siteNamed(row.field(name ?? row.length)).state ?? ""];
      const code = tags.map(postalCode).find(Boolean);
      return { id, ...(ids.homeOf?.(id, code) ?? { country: undefined, state: code }) };
    },
  };
  if (elevation === undefined || !isInFeet(names, elevation)) return layout;
  const rescale: ListLayout["rescale"] = (stations) => {
    for (const station of stations) station.elevationM &&= station.elevationM * METRES_PER_FOOT;
  };
  return { ...layout, rescale };
}

export function plainList(ids: ListIds): (given?: NamedColumns) => Wanted<ListLayout> {
  return (given) => ({ find: (sample, first) => plainLayout(sample, !first, ids, given) });
}

export const TABLE_LISTS: ListFormat = {
  plain: plainList({ parse: (written) => parseId(written) ?? written }),
  description: "a table with the columns id, lat and lon",
};
