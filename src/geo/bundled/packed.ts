// Parsing the GeoJSON of the bundled outlines would take a fifth of a whole run, so the build packs them into binary
// files: a length, a JSON table of the regions with their ring sizes, and then doubles.
import { boundsOf, type Region, type Ring } from "../region.js";

type Table = (Omit<Region, "polygons"> & { polygons: number[][] })[];

const LENGTH_BYTES = 8;

/** The files in data/ have four decimals at most. Decoding TopoJSON leaves errors far below that. */
function rounded(ring: Ring): Ring {
  return ring.map((degrees) => Math.round(degrees * 10_000) / 10_000);
}

export function packRegions(given: readonly Region[]): Buffer {
  const regions = given.map((region) => ({ ...region, polygons: region.polygons.map((rings) => rings.map(rounded)) }));
  const table: Table = regions.map((region) => ({
    ...region,
    box: boundsOf(region),
    polygons: region.polygons.map((rings) => rings.map(({ length }) => length)),
  }));
  const json = Buffer.from(JSON.stringify(table));
  const head = Buffer.alloc(LENGTH_BYTES + Math.ceil(json.length / 8) * 8, " ");
  head.writeUInt32LE(head.length);
  json.copy(head, LENGTH_BYTES);
  const rings = regions.flatMap(({ polygons }) => polygons.flat());
  return Buffer.concat([head, ...rings.map(({ buffer }) => Buffer.from(buffer))]);
}

export function unpackRegions(bytes: Buffer): Region[] {
  let offset = bytes.readUInt32LE();
  const table: Table = JSON.parse(bytes.toString("utf8", LENGTH_BYTES, offset));
  const nextRing = (length: number): Ring => {
    offset += length * 8;
    return new Float64Array(bytes.buffer, bytes.byteOffset + offset - length * 8, length);
  };
  return table.map((region) => ({ ...region, polygons: region.polygons.map((lengths) => lengths.map(nextRing)) }));
}
