// Finds the records among the arrays of a JSON file, and what the rest of the file says about them.
import { type Fields, isFields } from "../layers/records.js";

/** One of the outermost arrays. */
export interface List {
  number: number;
  /** The keys that lead to it. */
  path: string[];
  /** The object that holds it. */
  parent: Fields;
  /** The first character of its first item. Undefined if it is empty. */
  opening: string | undefined;
}

/** The keys under which services and tools put their rows. */
const ROW_KEYS = /^(?:features|results?|records|data|rows|values?|items|hits|observations|events)$/i;
/** The keys of arrays that describe the rows. */
const OTHER_KEYS = /^(?:meta(?:data)?|schema|fields|columns|_?links|errors|warnings|messages|resources|licenses)$/i;
/** The names of the columns, for rows that are arrays: pandas, Socrata, ERDDAP and others. */
const NAME_KEYS = /^(?:(?:meta\.view\.)?columns|(?:table\.)?columnNames|fields|headers?)$/;

export function listsIn(
  envelope: unknown,
  openings: readonly string[],
  path: string[] = [],
  parent: Fields = {},
): List[] {
  if (Array.isArray(envelope)) return [{ number: envelope[0], path, parent, opening: openings[envelope[0]] }];
  if (!isFields(envelope)) return [];
  return Object.entries(envelope).flatMap(([key, value]) => listsIn(value, openings, [...path, key], envelope));
}

function isUnderRowKey({ path }: List): boolean {
  return path.length === 0 || ROW_KEYS.test(path.at(-1)!);
}

/** The lists that could be the rows. Several leave it open which is meant. */
export function rowLists(lists: readonly List[]): List[] {
  const possible = lists.filter(({ path }) => !path.some((key) => OTHER_KEYS.test(key)));
  const named = possible.filter((list) => isUnderRowKey(list) && "{[".includes(list.opening ?? "{"));
  const filled = named.filter(({ opening }) => opening !== undefined);
  if (named.length > 0) return filled.length > 0 ? filled : named.slice(0, 1);
  return possible.filter(({ opening }) => opening === "{");
}

export function nameList(lists: readonly List[]): List | undefined {
  return lists.find(({ path }) => NAME_KEYS.test(path.join(".")));
}

export function columnName(column: unknown): string {
  return String(isFields(column) ? (column.fieldName ?? column.name ?? column.id) : column);
}

/** The coordinate system that GeoJSON's `crs` or ArcGIS's `spatialReference` names. */
export function statedCrs({ crs, spatialReference }: Fields): string | undefined {
  if (isFields(spatialReference)) {
    const { wkt, wkid, latestWkid = wkid === 102100 ? 3857 : wkid } = spatialReference;
    return latestWkid ? `EPSG:${latestWkid}` : typeof wkt === "string" ? wkt : undefined;
  }
  if (!isFields(crs)) return typeof crs === "string" ? crs : undefined;
  const { name, code, href } = isFields(crs.properties) ? crs.properties : ({} as Fields);
  return code ? `EPSG:${code}` : String(name ?? href);
}

/** Whether a service says that it sent only some of the rows. */
export function isPartial(reply: Fields, rows: number): boolean {
  const { exceededTransferLimit, properties, metadata, "@odata.nextLink": next } = reply;
  // Climate Data Online counts the rows of all pages.
  if (isFields(metadata) && isFields(metadata.resultset) && Number(metadata.resultset.count) > rows) return true;
  return Boolean(exceededTransferLimit || next || (isFields(properties) && properties.exceededTransferLimit));
}
