// Names the binary formats that rainrank does not read.

export function hasMagic(head: Buffer, magic: string, offset = 0): boolean {
  for (let i = 0; i < magic.length; i++) if (head[offset + i] !== magic.charCodeAt(i)) return false;
  return true;
}

export const SHAPEFILE_MAGIC = "\0\0\x27\x0a";

const UNREAD_FORMATS: Record<string, string> = {
  xz: "\xfd7zXZ",
  zstd: "\x28\xb5\x2f\xfd",
  "7-Zip": "7z\xbc\xaf",
  RAR: "Rar!\x1a",
  LZ4: "\x04\x22\x4d\x18",
  "Unix compress": "\x1f\x9d",
  "Arrow or Feather": "ARROW1",
  Feather: "FEA1",
  Avro: "Obj\x01",
  ORC: "ORC\n",
  "HDF5 or NetCDF-4": "\x89HDF",
  NetCDF: "CDF\x01",
  "64-bit NetCDF": "CDF\x02",
  GRIB: "GRIB\0",
  SQLite: "SQLite format 3\0",
  PDF: "%PDF-",
  PNG: "\x89PNG",
  JPEG: "\xff\xd8\xff",
  TIFF: "II*\0",
  "R data (RDS)": "X\n\0\0\0",
  "R data (RData)": "RDX3\n",
  "Python pickle": "\x80\x04\x95",
  "Python pickle 5": "\x80\x05\x95",
  NumPy: "\x93NUMPY",
  MATLAB: "MATLAB 5.0",
  Stata: "<stata_dta>",
  SPSS: "$FL2",
  SAS: "\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60",
  shapefile: SHAPEFILE_MAGIC,
};

const MAGICS = Object.entries(UNREAD_FORMATS);

const NAMED = "\0format:";

/** Stands in for the content of a file whose format was told in another way than by its first bytes. */
export function namedFormat(format: string): Buffer {
  return Buffer.from(NAMED + format);
}

/** Names a well-known binary format that rainrank does not read. */
export function unreadFormat(head: Buffer): string | undefined {
  if (hasMagic(head, NAMED)) return head.toString("utf8", NAMED.length);
  // The digit is the level of compression.
  if (/^BZh[1-9](?:1AY&SY|.rE8P)/.test(head.toString("latin1", 0, 10))) return "bzip2";
  return MAGICS.find(([, magic]) => hasMagic(head, magic))?.[0];
}
