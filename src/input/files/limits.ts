const MEGABYTE = 1024 * 1024;

/** Bounds on input, far above real use, so that a wrong or hostile file is refused before it fills memory. */
export const LIMITS = {
  /** A row of recordings has under 300 bytes. */
  lineBytes: MEGABYTE,
  /** A zip of yearly .tar.gz files of .op.gz files has four layers. */
  archiveLayers: 8,
  /** Recordings compress about tenfold. */
  expansionRatio: 500,
  /** What any archive may expand to, however small it is. */
  expansionAllowanceBytes: 64 * MEGABYTE,
  /** A zip is read from its end, so one inside another archive has to be held in memory. */
  nestedZipBytes: 256 * MEGABYTE,
  /** An .xls file, or an unpacked .xlsb, which are held in memory at several times their size. */
  binaryWorkbookBytes: 256 * MEGABYTE,
  /** The needed columns of one row group of a Parquet file, unpacked. */
  rowGroupBytes: 1024 * MEGABYTE,
  /** Files that are read whole: regions, overrides and headers. */
  wholeFileBytes: 500 * MEGABYTE,
  /** One record of JSON or point of GPX, and the text around the records of JSON. */
  recordBytes: 32 * MEGABYTE,
  /** The brackets of JSON, and the elements of GPX and workbooks. */
  nesting: 64,
  /** The different keys in the records of one file. */
  layerColumns: 5000,
  /** The .shp and .dbf of a layer of points, which are held in memory at several times their size. */
  shapefileBytes: 256 * MEGABYTE,
  /** The points of a shapefile, counted from its size. */
  shapefilePoints: 1_000_000,
  /** The records of its .dbf times their fields. */
  shapefileCells: 20_000_000,
  /** The features of a GeoPackage, GeoParquet or KML file. */
  features: 2_000_000,
  /** The XML elements of one placemark of KML. A polygon takes four. */
  placemarkElements: 200_000,
  /** The different values of `distinct` in one group. A Set holds no more. */
  distinctValues: 2 ** 24,
  /** The values of `median` in one group. An array holds few more. */
  medianValues: 100_000_000,
  /** The rows that aggregate writes. */
  groups: 10_000_000,
} as const;

export function inMegabytes(bytes: number): string {
  return `${Math.round(bytes / MEGABYTE)} MB`;
}
