// What the reader of an archive, a workbook or a Parquet file is given, and what it yields.
import type { Chunks } from "../files/chunks.js";
import type { Grid } from "../formats/grid.js";
import type { StoredGrid } from "../formats/stored-grid.js";

/** The bytes of the file that has the same name but for this ending, if there is one. */
export type Sidecar = (ending: string) => Promise<Buffer | undefined>;

/** What a file's folder or archive says about it. */
export interface Setting {
  /** What the user should know about how it was chosen. */
  warning?: string | undefined;
  /** Set when it lies beside other tables, so that it is not read if it is JSON or a layer of points. */
  isAside?: boolean | undefined;
  sidecar?: Sidecar | undefined;
}

/** `name` is empty for the only member of a gzip file. */
export type Member = Setting & { name: string } & ({ chunks: Chunks } | { grid: StoredGrid });

/** What a reader looks for, so that the rest of a workbook or a Parquet file can be passed over. */
export interface Interest {
  /** Whether a sheet holds the table. `head` is the start of the sheet as CSV. */
  holds(head: Buffer, grid?: Grid): boolean;
  /** The positions of the columns that it reads. Undefined for all. */
  needs?(names: readonly string[]): number[] | undefined;
}

export interface Container {
  name: string;
  /** Given when it is a file of its own rather than a member of another. */
  path: string | undefined;
  interest: Interest | undefined;
  /** Set when every member is wanted, and not only those that hold rows. */
  raw?: boolean | undefined;
  /** What it may expand to. */
  mostBytes: number;
  /** To be awaited during long work that yields nothing. It throws when the run is to stop. */
  checkpoint(): Promise<void>;
}

/** A member that can be opened at any time. */
export interface ZipEntry {
  name: string;
  /** Unpacked. */
  bytes: number;
  open(): Chunks;
}
