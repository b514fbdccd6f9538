// The shape of data/coordinate-systems.json, which scripts/build-coordinate-systems.py writes.

/** The parameters of PROJ's `+towgs84`, their accuracy in metres, and the area that they are meant for. */
export type Shift = [towgs84: string, metres: number, west: number, south: number, east: number, north: number];

export interface Datum {
  /** The short name first. */
  names: string[];
  /** The most accurate first. Empty for a datum that agrees with WGS 84, and null if no shift is known. */
  shifts: Shift[] | null;
}

declare const registry: {
  datums: Datum[];
  /** By EPSG's or ESRI's code. The two do not overlap. */
  systems: Record<string, [name: string, datumIndex: number, projString: string]>;
};
export default registry;
