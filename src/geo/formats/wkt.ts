// A table with a column of well-known text, as open-data portals and QGIS write it.
import { wktToGeoJSON } from "betterknown";
import type { Feature } from "geojson";
import { InputError } from "../../errors.js";
import { isBlank } from "../../input/cells/empty.js";
import { readTextRows } from "../../input/table/one-file.js";
import { quoted } from "../../wording.js";
import type { Features } from "./features.js";

const POLYGON = /^(?:SRID=\d+;)?\s*(?:(?:MULTI)?POLYGON|GEOMETRYCOLLECTION)/i;

export async function readWkt(file: string, encoding?: string): Promise<Features> {
  const { columns, rows, warnings } = await readTextRows(
    file,
    { ignoresNames: true, find: ({ names }) => ({ names }) },
    encoding,
  );
  const header = columns.names;
  const column = header.findIndex((_, at) => rows.some(({ fields }) => POLYGON.test(fields[at] ?? "")));
  const features = rows.map(({ line, fields }): Feature => {
    const written = fields[column] ?? "";
    const properties = Object.fromEntries(
      header.flatMap((name, at) => (at === column || name === "" ? [] : [[name, fields[at] ?? ""]])),
    );
    try {
      return {
        type: "Feature",
        properties,
        geometry: isBlank(written) ? null! : wktToGeoJSON(written.replace(/^SRID=\d+;\s*/i, ""))!,
      };
    } catch {
      throw new InputError(
        `${quoted(written)} is not a whole WKT polygon. Check that it is in quotes and not cut off.`,
        { file, line },
      );
    }
  });
  return { features, warnings };
}
