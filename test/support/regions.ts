// Small synthetic region files.
export const box = (west, south, east, north) => [
  [
    [west, south],
    [west, north],
    [east, north],
    [east, south],
    [west, south],
  ],
];

export const feature = (properties, coordinates, id = undefined) => ({
  type: "Feature",
  id,
  properties,
  geometry: { type: "Polygon", coordinates },
});

export const geoJson = (...features) => JSON.stringify({ type: "FeatureCollection", features });

/** The .shp and .dbf for polygons, by name. */
export function shapefile(polygons) {
  const records = Object.values(polygons).map((rings, i) => {
    const [points, start] = [rings.flat(), 52 + 4 * rings.length];
    const record = Buffer.alloc(start + 16 * points.length);
    record.writeInt32BE(i + 1);
    record.writeInt32BE((record.length - 8) / 2, 4);
    record.writeInt32LE(5, 8);
    record.writeInt32LE(rings.length, 44);
    record.writeInt32LE(points.length, 48);
    for (const n of rings.keys()) record.writeInt32LE(rings.slice(0, n).flat().length, 52 + 4 * n);
    for (const [n, value] of points.flat().entries()) record.writeDoubleLE(value, start + 8 * n);
    return record;
  });
  const shp = Buffer.concat([Buffer.alloc(100), ...records]);
  shp.writeInt32BE(9994);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(5, 32);
  const names = Object.keys(polygons);
  const dbf = Buffer.concat([
    Buffer.alloc(65),
    Buffer.from(names.map((name) => ` ${name.padEnd(20)}`).join(""), "latin1"),
  ]);
  dbf.writeUInt32LE(names.length, 4);
  dbf.writeUInt16LE(65, 8);
  dbf.writeUInt16LE(21, 10);
  dbf.write("NAME", 32);
  [dbf[0], dbf[43], dbf[48], dbf[64]] = [3, 67, 20, 13];
  return { shp, dbf };
}
