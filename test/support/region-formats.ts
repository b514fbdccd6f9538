// Small synthetic GeoPackage, GeoParquet and KML files.
import { parquetWriteBuffer } from "hyparquet-writer";
import initSqlJs from "sql.js";

const { Database } = await initSqlJs();

/** Well-known binary, in big-endian order. */
export function wkb(type, ...parts) {
  const count = (number) => Buffer.from(Uint32Array.of(number).buffer).reverse();
  const encode = (part) => {
    if (Buffer.isBuffer(part)) return part;
    if (typeof part[0] === "number") return Buffer.from(Float64Array.from(part).buffer).swap64();
    return Buffer.concat([count(part.length), ...part.map(encode)]);
  };
  return Buffer.concat([Buffer.of(0), count(type), ...parts.map(encode)]);
}

/** `layers` gives each layer's column of text, and its shapes by that text. `sql` is run last. */
export function geoPackage(layers, code = 4326, sql = "") {
  const database = new Database();
  database.run(`CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', ${code}, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id)`);
  const header = Buffer.concat([Buffer.from("GP\0\x02"), Buffer.alloc(36)]);
  for (const [name, [column, shapes]] of Object.entries(layers)) {
    database.run(`CREATE TABLE "${name}" (fid INTEGER PRIMARY KEY, geom, ${column});
      INSERT INTO gpkg_geometry_columns VALUES ('${name}', 'geom', 7)`);
    for (const [text, shape] of Object.entries(shapes))
      database.run(`INSERT INTO "${name}" VALUES (NULL, ?, ?)`, [Buffer.concat([header, shape]), text]);
  }
  database.exec(sql);
  return Buffer.from(database.export());
}

export function geoParquet(shapes, column = {}) {
  const geo = { primary_column: "shape", columns: { shape: { encoding: "WKB", ...column } } };
  const columnData = [
    { name: "label", data: Object.keys(shapes), type: "STRING" },
    { name: "shape", data: Object.values(shapes), type: "BYTE_ARRAY" },
  ];
  return Buffer.from(parquetWriteBuffer({ columnData, kvMetadata: [{ key: "geo", value: JSON.stringify(geo) }] }));
}

export const kmlRing = (side, ring) =>
  `<${side}BoundaryIs><LinearRing><coordinates>${ring.join(" ")}</coordinates></LinearRing></${side}BoundaryIs>`;
export const placemark = (name, rings) => `<Placemark><name>${name}</name><Polygon>${rings}</Polygon></Placemark>`;
export const kml = (content) => `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n${content}</Document></kml>`;
