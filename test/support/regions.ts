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

/** The .shp and .dbf for polygons of one ring each, by name. */
export function shapefile(polygons) {
  const records = Object.values(polygons).map(([ring], i) => {
    const record = Buffer.alloc(56 + 16 * ring.length);
    record.writeInt32BE(i + 1);
    record.writeInt32BE((record.length - 8) / 2, 4);
    for (const [at, value] of [
      [8, 5],
      [44, 1],
      [48, ring.length],
    ])
      record.writeInt32LE(value, at);
    for (const [n, value] of ring.flat().entries()) record.writeDoubleLE(value, 56 + 8 * n);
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
