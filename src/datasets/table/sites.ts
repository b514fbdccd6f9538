// What a table says of its gauges: in its rows, in its title, or by its file's name.
import { isBlank } from "../../input/cells/empty.js";
import { parseMeasure } from "../../input/cells/numbers.js";
import type { Cursor } from "../../input/table/cursor.js";
import { headLines } from "../../input/text/lines.js";
import { type Site, siteNamed } from "../../stations/description.js";
import { postalCode } from "../../stations/states.js";
import { homeOf, ID, parseId } from "../ghcn/ids.js";
import type { GaugeColumns } from "./columns.js";

const METRES_PER_FOOT = 0.3048;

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
  const [first = ""] = headLines(head);
  const own = path !== root && path.startsWith(root) ? path.slice(root.length) : path.replace(/^.*[\\/]/, "");
  const id = own.replace(/^[\\/:]+|(?:\.[a-z][a-z\d]{1,6})+$/gi, "");
  return titledGauge(first) ?? { id: parseId(id.replace(/^.*[\\/:]/, "")) ?? id, name: "" };
}

/** Returns the reader of what the current row says of its gauge. `title` stands in for a column of names. */
export function siteReader(
  cells: Cursor,
  { names, at, isOfNoaa }: GaugeColumns,
): (id: string, title: string) => Site | undefined {
  const position = at.lat !== undefined && at.lon !== undefined ? cells.position([at.lat, at.lon]) : undefined;
  const field = (column: number | undefined): string =>
    column !== undefined && cells.has(column) ? cells.label() : "";
  const scale = /f(?:ee)?t\W*$/i.test(names[at.elevation ?? -1] ?? "") ? METRES_PER_FOOT : 1;
  return (id, title) => {
    const name = field(at.name) || title;
    const state = at.state === undefined ? undefined : postalCode(field(at.state));
    const hasPosition = position?.read() ?? false;
    if (isBlank(name) && !state && !hasPosition) return undefined;
    const elevation = parseMeasure(field(at.elevation));
    const site = {
      ...siteNamed(isBlank(name) ? "" : name),
      lat: hasPosition ? position!.lat : undefined,
      lon: hasPosition ? position!.lon : undefined,
      elevationM: elevation && elevation * scale,
    };
    if (isOfNoaa) return { ...site, ...homeOf(id, site.state ?? state) };
    // "Columbus, OH" names no country, and the state WA may be in Australia. A position decides such things.
    const isInUs = site.country === "US" || (state !== undefined && !hasPosition);
    return { ...site, state: state ?? site.state, country: isInUs ? "US" : undefined };
  };
}
