// What a table says of its gauges: in its rows, in its title, or by its file's name.

import { isBlank } from "../../input/cells/empty.js";
import { parseMeasure } from "../../input/cells/numbers.js";
import type { Cursor } from "../../input/table/cursor.js";
import { headLines } from "../../input/text/lines.js";
import { type Description, siteNamed } from "../../stations/description.js";
import { postalCode } from "../../stations/states.js";
import { METRES_PER_FOOT } from "../../stations/station.js";
import { homeOf, ID, knownId } from "../ghcn/ids.js";
import type { StationDay } from "../ghcn/values.js";
import type { GaugeColumns } from "./columns.js";

/** The gauge of a table without a station column. */
export interface LoneGauge {
  id: string;
  name: string;
}

/** NCEI's Past Weather page starts its files with "PECAN HILL, GA US (USC00099904)". */
export function titledGauge(line: string): LoneGauge | undefined {
  const [, name, id] = new RegExp(String.raw`^\W*(.*?) *\((${ID})\)\W*$`).exec(line) ?? [];
  return id === undefined ? undefined : { id, name: name! };
}

/** By its title, or else by its path below the `root` of the recordings, so that two files are never taken for one gauge. */
export function loneGauge(head: Buffer, path: string, root = ""): LoneGauge {
  // A spreadsheet may put a line above the title.
  const [first = "", second = ""] = headLines(head);
  const own = path !== root && path.startsWith(root) ? path.slice(root.length) : path.replace(/^.*[\\/]/, "");
  const id = own.replace(/^[\\/:]+|(?:\.[a-z][a-z\d]{1,6})+$/gi, "");
  return titledGauge(first) ?? titledGauge(second) ?? { id: knownId(id.replace(/^.*[\\/:]/, "")) ?? id, name: "" };
}

/** Returns the reader of what the current row says of its gauge. `title` stands in for a column of names. */
export function siteReader(
  cells: Cursor,
  { names, at, isOfNoaa }: GaugeColumns,
): (day: StationDay, title: string) => Description | undefined {
  const position = at.lat !== undefined && at.lon !== undefined ? cells.position([at.lat, at.lon]) : undefined;
  const field = (column: number | undefined): string =>
    column !== undefined && cells.has(column) ? cells.label() : "";
  const scale = /f(?:ee)?t\W*$/i.test(names[at.elevation ?? -1] ?? "") ? METRES_PER_FOOT : 1;
  const isSilent = !position && at.name === undefined && at.state === undefined;
  let named = siteNamed("");
  return ({ id, year, slot }, title) => {
    if (isSilent && title === "") return undefined;
    const written = field(at.name);
    const name = isBlank(written) ? title : written;
    if (name !== named.name) named = siteNamed(name);
    const tag = at.state === undefined ? undefined : postalCode(field(at.state));
    const [lat, lon] = position?.read() ? [position.lat, position.lon] : [];
    if (name === "" && !tag && lat === undefined) return undefined;
    const elevation = parseMeasure(field(at.elevation));
    // "Columbus, OH" names no country, and the state WA may be in Australia. A position decides such things.
    const isInUs = named.country === "US" || (tag !== undefined && lat === undefined);
    const { country, state } = isOfNoaa
      ? homeOf(id, named.state ?? tag)
      : { country: isInUs ? "US" : undefined, state: tag ?? named.state };
    return { name, state, country, lat, lon, elevationM: elevation && elevation * scale, year, slot };
  };
}
