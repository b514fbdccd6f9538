// What a Parquet file says of its column of shapes: in GeoParquet's metadata, or by the column's own type.
import type { FileMetaData } from "hyparquet";
import type { GeometryColumn } from "../grid.js";

/** pandas stores a table's row numbers under this name. */
const ROW_NUMBERS = "__index_level_0__";

interface GeoMetadata {
  primary_column?: string;
  columns?: Record<
    string,
    { encoding?: string; crs?: unknown; edges?: string; covering?: { bbox?: { xmin?: string[] } } }
  >;
}

export function geometryColumn({
  key_value_metadata = [],
  schema,
  num_rows,
}: FileMetaData): GeometryColumn | undefined {
  const rows = Number(num_rows);
  const noted = (name: string): string | undefined => key_value_metadata.find(({ key }) => key === name)?.value;
  const { primary_column, columns }: GeoMetadata = JSON.parse(noted("geo") || "{}") ?? {};
  const column = primary_column ?? Object.keys(columns ?? {})[0] ?? "";
  if (columns?.[column]) {
    const { encoding = "WKB", crs, edges, covering } = columns[column];
    const helpers = [ROW_NUMBERS, ...Object.keys(columns), ...(covering?.bbox?.xmin?.slice(0, 1) ?? [])];
    const text = crs === null || crs === undefined || typeof crs === "string" ? crs : JSON.stringify(crs);
    return { column, rows, encoding: String(encoding), crs: text, hasArcs: edges === "spherical", helpers };
  }
  for (const { name, logical_type: logical } of schema) {
    if (logical?.type !== "GEOMETRY" && logical?.type !== "GEOGRAPHY") continue;
    const crs = logical.crs?.startsWith("projjson:") ? (noted(logical.crs.slice(9)) ?? logical.crs) : logical.crs;
    return { column: name, rows, encoding: "WKB", crs, hasArcs: logical.type === "GEOGRAPHY", helpers: [ROW_NUMBERS] };
  }
  return undefined;
}
