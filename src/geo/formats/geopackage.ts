// A GeoPackage: an SQLite database in which each layer is a table, with a column of well-known binary.
import { statSync } from "node:fs";
import type { Feature, Geometry } from "geojson";
import type { Database, SqlValue } from "sql.js";
import { InputError, plainCause, RainrankError } from "../../errors.js";
import { definitionOfCode } from "../../input/crs/definition.js";
import { inDegrees, type Layer } from "../../input/crs/layer.js";
import { inMegabytes, LIMITS } from "../../input/files/limits.js";
import { quoted, sampled } from "../../wording.js";
import { checkFeatureCount, checkNesting, chooseLayer, type LayerWish } from "./features.js";

type Row = Record<string, SqlValue | bigint>;

/** The bytes of a geometry's header, by the kind of bounding box in it. */
const HEADER_BYTES = [8, 40, 56, 56, 72];
const IS_EMPTY = 0x10;

/** Types of well-known binary. From 8 up they may have curves. */
const POLYGON_TYPES = [3, 6, 10, 12];
const FIRST_CURVE_TYPE = 8;

/** Views and virtual tables are not read, because they are programs, which may run for ever. */
const TABLES =
  "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 AND sql NOT LIKE 'CREATE VIRTUAL%'";

const identifier = (name: unknown): string => `"${String(name).replaceAll('"', '""')}"`;

function select(database: Database, query: string, file: string): Row[] {
  const statement = database.prepare(query);
  // The package's types lack the second argument.
  const next = statement.getAsObject.bind(statement) as (_: null, config: { useBigInt: true }) => Row;
  const rows: Row[] = [];
  let room: number = LIMITS.wholeFileBytes;
  while (statement.step()) {
    checkFeatureCount(rows.push(next(null, { useBigInt: true })), file);
    for (const value of Object.values(rows.at(-1)!)) room -= (value as { length?: number } | null)?.length ?? 1;
    if (room < 0)
      throw new InputError(`a table is over the limit of ${inMegabytes(LIMITS.wholeFileBytes)}. Simplify it.`, {
        file,
      });
  }
  return rows;
}

/** Leaves out computed columns, which are programs too. */
function rowsOf(database: Database, table: string, file: string): Row[] {
  const columns = select(database, `PRAGMA table_info(${identifier(table)})`, file).map(({ name }) => identifier(name));
  return select(database, `SELECT ${columns.join()} FROM ${identifier(table)}`, file);
}

function wkbOf(cell: Row[string] | undefined): { view: DataView; type: number } | undefined {
  if (!(cell instanceof Uint8Array) || cell[3]! & IS_EMPTY) return undefined;
  const start = HEADER_BYTES[(cell[3]! >> 1) & 7];
  if (cell[0] !== 0x47 || cell[1] !== 0x50 || start === undefined) throw new Error("a geometry has no header");
  const view = new DataView(cell.buffer, cell.byteOffset + start, cell.length - start);
  return { view, type: view.getUint32(1, view.getUint8(0) === 1) % 1000 };
}

function propertiesOf(row: Row, shapeColumn: string): Feature["properties"] {
  const plain = (value: Row[string]): unknown =>
    typeof value !== "bigint" ? value : Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Object.fromEntries(
    Object.entries(row).flatMap(([name, value]) =>
      name === shapeColumn || value instanceof Uint8Array ? [] : [[name, plain(value)]],
    ),
  );
}

async function systemOf(row: Row = {}): Promise<string | undefined> {
  const code = /^(?:EPSG|ESRI)$/i.test(String(row.organization)) ? String(row.organization_coordsys_id) : undefined;
  if (code && (await definitionOfCode(code))) return code;
  return [row.definition, row.definition_12_063].map(String).find((text) => text.includes("[")) ?? code;
}

async function readLayer(database: Database, file: string, wish: LayerWish): Promise<Layer> {
  const tables = new Set(select(database, TABLES, file).map(({ name }) => String(name).toLowerCase()));
  if (!tables.has("gpkg_geometry_columns") || !tables.has("gpkg_spatial_ref_sys"))
    throw new InputError("this SQLite database is no GeoPackage of shapes. Export the layer as one.", { file });
  const listed = new Map(rowsOf(database, "gpkg_geometry_columns", file).map((row) => [String(row.table_name), row]));
  const views = [...listed.keys()].filter((name) => !tables.has(name.toLowerCase()));
  const unread = `only tables are read, and not ${sampled(views.map(quoted))}. Export a view as a layer of its own.`;
  for (const name of views) listed.delete(name);
  if (listed.size === 0)
    throw new InputError(views.length > 0 ? unread : "it has no layer of shapes. Check the file.", { file });

  const layers = [...listed].map(([name, { column_name, srs_id }]) => {
    const pastLimit = `SELECT 1 FROM ${identifier(name)} LIMIT 1 OFFSET ${LIMITS.features}`;
    checkFeatureCount(LIMITS.features + select(database, pastLimit, file).length, file);
    const rows = rowsOf(database, name, file);
    const columns = Object.keys(rows[0] ?? {});
    const column = columns.find((one) => one.toLowerCase() === String(column_name).toLowerCase()) ?? "";
    const polygons = rows.filter((row) => POLYGON_TYPES.includes(wkbOf(row[column])?.type ?? 0)).length;
    return { name, polygons, size: rows.length, properties: columns, column, srs_id };
  });
  const { layer, notes } = chooseLayer(layers, file, wish);

  const { wkbToGeojson } = await import("hyparquet/src/wkb.js");
  const features = rowsOf(database, layer.name, file).map((row): Feature => {
    const wkb = wkbOf(row[layer.column]);
    if (wkb && wkb.type >= FIRST_CURVE_TYPE) {
      const problem = `its layer ${quoted(layer.name)} has curves or surfaces, which rainrank does not read. Export it with the geometry type MultiPolygon.`;
      throw new InputError(problem, { file });
    }
    const geometry = (wkb ? wkbToGeojson({ view: wkb.view, offset: 0 }) : null) as Geometry;
    return { type: "Feature", properties: propertiesOf(row, layer.column), geometry: checkNesting(geometry, file) };
  });
  const warnings = views.length > 0 ? [`${file}: ${unread}`] : [];
  const systems = rowsOf(database, "gpkg_spatial_ref_sys", file);
  const system = await systemOf(systems.find(({ srs_id }) => srs_id === layer.srs_id));
  if (system) return inDegrees({ features, notes, warnings }, system, file);
  return {
    features,
    notes: [...notes, `${file}: it states no coordinate system, so it was read as degrees.`],
    warnings,
  };
}

/** Changes `bytes`. */
export async function readGeoPackage(bytes: Buffer, file: string, wish: LayerWish): Promise<Layer> {
  const { Database } = await (await import("sql.js/dist/sql-wasm-inline.js")).default();
  // These two bytes ask for a write-ahead log, which a database in memory cannot have.
  bytes.subarray(18, 20).fill(1);
  const database = new Database(bytes);
  try {
    const layer = await readLayer(database, file, wish);
    if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size)
      layer.warnings.push(`${file}: the changes in ${file}-wal were not read. Close the program that has it open.`);
    return layer;
  } catch (error) {
    if (error instanceof RainrankError) throw error;
    const problem = `this GeoPackage is truncated or corrupt (${plainCause(error).slice(0, 80)}). Download or copy it again.`;
    throw new InputError(problem, { file });
  } finally {
    database.close();
  }
}
